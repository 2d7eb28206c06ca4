/** What the grammar gives. */
import type { Source } from '../common/index.ts';

type Node<Kind extends string, Members = unknown> = {
  readonly kind: Kind;
  readonly source: Source;
} & Readonly<Members>;

export type Field = Node<'field', { name: string; isOptional: boolean }>;

/** `name` is as written, with its `~`. `and` and `or` take any number of arguments; a lookup takes its subject first. */
export type Application = Node<'operation' | 'call', { name: string; args: Expression[] }>;

export type Expression = Field | Application | Node<'number'> | Node<'literal', { value: string | boolean | null }>;

export interface Pipe {
  readonly source: Source;
  readonly name: string;
  readonly args: readonly Expression[];
}

/** `category where condition` */
export interface Events {
  readonly source: Source;
  /** Null for `any`. */
  readonly category: { readonly source: Source; readonly name: string } | null;
  readonly condition: Expression;
}

export interface Amount {
  readonly source: Source;
  readonly amount: string;
  readonly unit: string | null;
}

export interface Step extends Events {
  /** Written `![…]`. */
  readonly isMissing: boolean;
  /** They follow those of the whole series. */
  readonly keys: readonly Expression[];
  readonly runs: Amount | null;
}

export interface EventQuery extends Events {
  readonly kind: 'events';
  readonly pipes: readonly Pipe[];
}

export interface Series {
  readonly kind: 'sequence' | 'sample' | 'join';
  readonly source: Source;
  readonly keys: readonly Expression[];
  readonly maxspan: Amount | null;
  /** A `by` after `with maxspan`, where it may not stand. */
  readonly lateKeys: readonly Expression[] | null;
  readonly steps: readonly Step[];
  readonly until: Step | null;
  readonly pipes: readonly Pipe[];
}

export type Query = EventQuery | Series;

/** With `until` as the last. */
export function stepsOf({ steps, until }: Series): readonly Step[] {
  return until ? [...steps, until] : steps;
}

export function eventsOf(query: Query): readonly Events[] {
  return query.kind === 'events' ? [query] : stepsOf(query);
}
