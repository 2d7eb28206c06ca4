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

export interface EventQuery {
  readonly kind: 'events';
  /** Null for `any`. */
  readonly category: { readonly source: Source; readonly name: string } | null;
  readonly condition: Expression;
  readonly pipes: readonly Pipe[];
}

export type Query = EventQuery | { readonly kind: 'sequence' | 'sample' | 'join' };
