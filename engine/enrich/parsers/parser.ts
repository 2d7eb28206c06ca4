import type { DataType, Value } from '../../types/index.ts';

/** The options of a command, by name. */
export type ParserOptions = ReadonlyMap<string, Value>;

/** Takes one text apart into named fields. */
export interface Parser {
  readonly fields: readonly { readonly name: string; readonly type: DataType }[];
  /** Of a multivalue it reads the first, where others refuse it. */
  readonly takesFirst?: boolean;
  /** Loads what it needs. The function that it gives throws a ValueFailure for a text that it cannot read. */
  open(): (text: string) => Readonly<Record<string, Value | undefined>>;
}

export function keywords(names: string): Parser['fields'] {
  return names.split(' ').map((name) => ({ name, type: 'keyword' }));
}
