import type { Answer, Comparison, QueryRequest } from '../compare/index.ts';

/** One judged query or test, from `run`, `diff`, `replay`, `fuzz` or the proxy. */
export interface Result extends Comparison {
  /** The same in every run and on every machine, and unique within a run: the key of a baseline. */
  readonly id: string;
  readonly name: string;
  /** Where the test is written, if in a file. */
  readonly file?: string;
  readonly line?: number;
  readonly request?: QueryRequest;
  /** In `run`, the spec's expectation. Both answers may be left out of a match. */
  readonly primary?: Answer;
  /** In `run`, the target's answer. */
  readonly shadow?: Answer;
  /** The words of a command that shows this result again. Reports quote them for a shell. */
  readonly reproduce?: readonly string[];
  readonly milliseconds?: number;
}

export interface Side {
  /** A target's name, or `expected`. */
  readonly name: string;
  readonly version?: string;
}

export interface Run {
  readonly command: 'run' | 'diff' | 'replay' | 'fuzz' | 'proxy';
  readonly primary: Side;
  readonly shadow: Side;
  readonly results: readonly Result[];
}

export type Sides = Pick<Run, 'primary' | 'shadow'>;
