import type { Json } from '../../engine/index.ts';

/** Lines and columns count from 1, and columns count code points, as in Elasticsearch's messages. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** A query, from where a user keeps it. */
export interface SavedQuery {
  /** `esql`, `eql`, or what the file calls another language, such as `kuery`. */
  readonly language: string;
  readonly query: string;
  /** Tells it from the others in its file, also after the file has been exported again. */
  readonly key: string;
  readonly title?: string;
  /** Where it begins in the file. */
  readonly line: number;
  /** The indices of a query that does not name its own. */
  readonly indices?: readonly string[];
  /** The oldest release that a rule says it runs on. */
  readonly minStackVersion?: string;
  /** Stand-ins for the parameters that Kibana fills in. */
  readonly params?: readonly Json[];
  /** From a log: how often it was sent, and when last. */
  readonly requests?: number;
  readonly time?: string;
  /** The place in the file of a place in the query. */
  placeOf(inQuery: Place): Place;
}

export interface SavedQueries {
  readonly queries: readonly SavedQuery[];
  /** The lines that could not be read. */
  readonly problems: readonly { readonly line: number; readonly column?: number; readonly message: string }[];
}

export function offsetOfPlace(text: string, { line, column }: Place): number {
  const lines = text.split('\n');
  const before = lines.slice(0, Math.max(0, line - 1)).reduce((sum, { length }) => sum + length + 1, 0);
  return Math.min(text.length, before + [...(lines[line - 1] ?? '')].slice(0, column - 1).join('').length);
}

export function placeOfOffset(text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: [...(lines.at(-1) ?? '')].length + 1 };
}
