import type { Difference, Row, SideName, Success } from '../compare/index.ts';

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
  readonly markedColumns: ReadonlySet<number>;
  readonly rows: readonly ExcerptRow[];
}

/** Takes the rows that differ first, then their neighbours, then the first rows. */
export function excerptOf(answer: Success, side: SideName, differences: readonly Difference[], size: number): Excerpt {
  const rowOf = (difference: Difference): number | undefined =>
    side === 'primary' ? difference.primaryRow : difference.shadowRow;
  const differing = differences.flatMap((difference) => rowOf(difference) ?? []);
  const wanted = [...differing, ...differing.flatMap((row) => [row - 1, row + 1]), ...Array(size).keys()];
  const positions = [...new Set(wanted)].filter((row) => row >= 0 && row < answer.rows.length).slice(0, size);
  const columnsOf = (some: readonly Difference[]): Set<number> => new Set(some.flatMap(({ column }) => column ?? []));
  return {
    markedColumns: columnsOf(differences.filter(({ kind }) => kind === 'columns' || kind === 'types')),
    rows: positions
      .sort((a, b) => a - b)
      .map((position) => {
        const own = differences.filter((difference) => rowOf(difference) === position);
        const isMarked = own.some(({ column }) => column === undefined);
        return { position, cells: answer.rows[position], isMarked, markedCells: columnsOf(own) };
      }),
  };
}
