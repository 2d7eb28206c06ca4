import type { Answer, Comparison, QueryRequest, SideName, Verdict } from '../compare/index.ts';

/** `whole`: the answer that the client got was checked. `sample`: the query was asked again, on documents that held still. */
export type Basis = 'whole' | 'sample';

export const SEVERITIES = ['error', 'warning', 'notice'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What `check` says of a place in a user's file. Lines and columns count from 1, and columns count code points. */
export interface Problem {
  readonly severity: Severity;
  /** Of its kind, such as `unknown-field`. */
  readonly name: string;
  readonly message: string;
  readonly suggestion?: string;
  /** Those of the releases checked that have it, unless it is the same on all. */
  readonly releases?: readonly string[];
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** The line, or of a long one the part from that column on. */
  readonly excerpt: { readonly text: string; readonly column: number };
}

/** One judged query or test, from `run`, `diff`, `replay`, `fuzz` or the proxy. */
export interface Result extends Comparison {
  /** The same in every run and on every machine, and unique within a run: the key of a baseline. */
  readonly id: string;
  readonly name: string;
  /** Where the test is written, if in a file. */
  readonly file?: string;
  readonly line?: number;
  readonly request?: QueryRequest;
  /** In `run`, the spec's expectation. A match needs neither answer, but the columns of one put it in the chart of types. */
  readonly primary?: Answer;
  /** In `run`, the target's answer. */
  readonly shadow?: Answer;
  /** The words of a command that shows this result again. Reports quote them for a shell. */
  readonly reproduce?: readonly string[];
  /** Others of use for it, such as the one that exports it. */
  readonly moreCommands?: readonly (readonly string[])[];
  /** From the fuzzer: the documents that show it, and its folder beside the report. */
  readonly data?: string;
  readonly folder?: string;
  readonly milliseconds?: number;
  /** From the proxy: the milliseconds that each side took, and who sent the query. */
  readonly times?: { readonly primary?: number; readonly shadow?: number };
  readonly labels?: readonly string[];
  /** How often it was sent, if it is from a journal or a log. */
  readonly requests?: number;
  readonly basis?: Basis;
  /** How many documents the verdict rests on. */
  readonly documents?: number;
  /** One of the project's own specs, whose expectation no real Elasticsearch has confirmed. */
  readonly isUnconfirmed?: boolean;
  /** From `check`: what it found, and the oldest release that accepts the query. */
  readonly problems?: readonly Problem[];
  readonly firstRelease?: string;
}

export interface Side {
  /** A target's name, or `expected`. */
  readonly name: string;
  readonly version?: string;
}

/** How many results have each verdict. */
export type Summary = Record<Verdict, number>;

/** A number of results that were not judged, or that match and prove little. */
export interface Unjudged {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly count: number;
}

/** Milliseconds that the two sides took for queries of one shape, a pair for each request. */
export interface Timing {
  readonly shape: string;
  readonly pairs: readonly (readonly [primary: number, shadow: number])[];
}

export const COMMANDS = ['run', 'diff', 'replay', 'fuzz', 'proxy', 'check'] as const;

export interface Run {
  readonly command: (typeof COMMANDS)[number];
  readonly primary: Side;
  readonly shadow: Side;
  readonly results: readonly Result[];
  /** The counts of all results, where `results` is only a sample of them. */
  readonly summary?: Summary;
  /** From the proxy: how many queries were judged on each basis. */
  readonly coverage?: Readonly<Record<Basis, number>>;
  /** Where `results` is only a sample: the reasons of all that were not judged, and all known wrong answers. */
  readonly unjudged?: readonly Unjudged[];
  readonly wrongAnswers?: Readonly<Record<SideName, number>>;
  readonly timings?: readonly Timing[];
  /** What a reader must know to rely on the counts, a sentence each. */
  readonly notes?: readonly string[];
  /** The user's name for what it ran on: the key of a baseline. */
  readonly targetName?: string;
  /** Part `index` of `count`, counting from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Whether a filter left tests out. */
  readonly isFiltered?: boolean;
}

export type Sides = Pick<Run, 'primary' | 'shadow'>;
