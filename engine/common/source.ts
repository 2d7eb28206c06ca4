/** A stretch of query text. Lines and columns start at 1, and columns count code points, as in Elasticsearch. */
export interface Source {
  readonly line: number;
  readonly column: number;
  /** Offset of the first character in the query, in UTF-16 units. */
  readonly offset: number;
  readonly text: string;
  /** The view whose query it is a part of. */
  readonly view?: string;
}

/** For what no text stands behind. Elasticsearch prints such a place as `-1:-1`. */
export const NO_SOURCE: Source = { line: -1, column: -1, offset: 0, text: '' };

export function placeOf(source: Source): string {
  return `${source.line}:${source.column}${source.view === undefined ? '' : ` (in view [${source.view}])`}`;
}
