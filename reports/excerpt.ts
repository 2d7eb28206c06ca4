import type { Difference, Row, SideName, Success } from '../compare/index.ts';
import { plural } from './text.ts';

export interface ExcerptRow {
  /** Its position in the whole answer, from 0. */
  readonly position: number;
  readonly cells: Row;
  /** The row as a whole is missing from the other side, or out of place. */
  readonly isMarked: boolean;
  readonly markedCells: ReadonlySet<number>;
}

/** The part of an answer that is worth showing, with what differs marked. */
export interface Excerpt {
  readonly columns: readonly number[];
  readonly markedColumns: ReadonlySet<number>;
  readonly rows: readonly ExcerptRow[];
  /** The size of the whole answer, where the excerpt does not show it. */
  readonly note?: string;
}

/** Takes the rows and columns that differ first, then the rows' neighbours, then the first ones. */
export function excerptOf(
  answer: Success,
  side: SideName,
  differences: readonly Difference[],
  size: { readonly rows: number; readonly columns: number },
): Excerpt {
  const rowOf = (difference: Difference): number | undefined =>
    side === 'primary' ? difference.primaryRow : difference.shadowRow;
  const columnsOf = (some: readonly Difference[]): number[] => some.flatMap(({ column }) => column ?? []);
  const differing = differences.flatMap((difference) => rowOf(difference) ?? []);
  const positions = choose([...differing, ...differing.flatMap((row) => [row - 1, row + 1])], size.rows, answer.rows);
  const columns = choose(columnsOf(differences), size.columns, answer.columns);
  const sizes = [
    ...(positions.length < answer.rows.length ? [`${positions.length} of ${plural(answer.rows.length, 'row')}`] : []),
    ...(answer.rows.length === 0 ? ['no rows'] : []),
    ...(columns.length < answer.columns.length ? [`${columns.length} of ${answer.columns.length} columns`] : []),
  ];
  return {
    columns,
    markedColumns: new Set(columnsOf(differences.filter(({ kind }) => kind === 'columns' || kind === 'types'))),
    rows: positions.map((position) => {
      const own = differences.filter((difference) => rowOf(difference) === position);
      const isMarked = own.some(({ column }) => column === undefined);
      return { position, cells: answer.rows[position], isMarked, markedCells: new Set(columnsOf(own)) };
    }),
    note: sizes.join(', ') || undefined,
  };
}

function choose(preferred: readonly number[], count: number, among: readonly unknown[]): number[] {
  return [...new Set([...preferred, ...Array(count).keys()])]
    .filter((position) => position >= 0 && position < among.length)
    .slice(0, count)
    .sort((a, b) => a - b);
}
