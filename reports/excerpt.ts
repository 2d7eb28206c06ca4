import type { Difference, SideName, Success } from '../compare/index.ts';
import { cellAt, contrasted, visible } from './contrast.ts';
import type { Result } from './result.ts';
import { plural } from './text.ts';

interface Marked {
  readonly text: string;
  readonly isMarked: boolean;
}

/** The part of an answer that is worth showing, as printable texts, with what differs marked. */
export interface Excerpt {
  /** The text is the column's name. */
  readonly columns: readonly (Marked & { readonly type: string })[];
  /** The text is the row's number. It is marked if the row as a whole is missing from the other side, or out of place. */
  readonly rows: readonly (Marked & { readonly cells: readonly Marked[] })[];
  /** How it departs from the whole answer. */
  readonly note?: string;
}

interface Size {
  readonly rows: number;
  readonly columns: number;
  readonly cellLength: number;
}

/** A column that differs further right than this might be off the screen. */
const NEAR_COLUMNS = 3;

/** Takes the rows and columns that differ first, then the rows' neighbours, then the first ones. */
export function excerptOf(answer: Success, side: SideName, result: Result, size: Size): Excerpt {
  const { differences } = result;
  const rowOf = (difference: Difference): number | undefined =>
    side === 'primary' ? difference.primaryRow : difference.shadowRow;
  const columnsOf = (some: readonly Difference[]): number[] => some.flatMap(({ column }) => column ?? []);
  const differing = differences.flatMap((difference) => rowOf(difference) ?? []);
  const positions = choose([...differing, ...differing.flatMap((row) => [row - 1, row + 1])], size.rows, answer.rows);
  const marked = columnsOf(differences);
  const inOrder = choose(marked, size.columns, answer.columns);
  const isFar = marked.some((at) => at >= NEAR_COLUMNS);
  const columns = isFar ? inOrder.toSorted((a, b) => Number(marked.includes(b)) - Number(marked.includes(a))) : inOrder;
  const notes = [
    ...(positions.length < answer.rows.length ? [`${positions.length} of ${plural(answer.rows.length, 'row')}`] : []),
    ...(answer.rows.length === 0 ? ['no rows'] : []),
    ...(columns.length < answer.columns.length ? [`${columns.length} of ${answer.columns.length} columns`] : []),
    ...(columns.some((at, place) => at !== inOrder[place]) ? ['the columns that differ come first'] : []),
  ];
  const markedHeads = columnsOf(differences.filter(({ kind }) => kind === 'columns' || kind === 'types'));
  return {
    columns: columns.map((at) => ({
      text: visible(answer.columns[at].name),
      type: visible(answer.columns[at].type),
      isMarked: markedHeads.includes(at),
    })),
    rows: positions.map((position) => {
      const own = differences.filter((difference) => rowOf(difference) === position);
      const cells = columns.map((at) => {
        const difference = own.find(({ column }) => column === at);
        const other = difference && cellAt(result, side === 'primary' ? 'shadow' : 'primary', difference);
        return {
          text: contrasted(answer.rows[position][at], other, size.cellLength),
          isMarked: difference !== undefined,
        };
      });
      return { text: String(position + 1), isMarked: own.some(({ column }) => column === undefined), cells };
    }),
    note: notes.join(', ') || undefined,
  };
}

function choose(preferred: readonly number[], count: number, among: readonly unknown[]): number[] {
  return [...new Set([...preferred, ...Array(count).keys()])]
    .filter((position) => position >= 0 && position < among.length)
    .slice(0, count)
    .sort((a, b) => a - b);
}
