import type { ColumnId } from '../columns/index.ts';

/** A hidden column, where there is a tracker: adjacent rows of one rank may come in any order. */
export const RANK: ColumnId = -1;
/** A hidden column, where there is a full-text function: the number of the row's document among all of FROM's. */
export const DOCUMENT: ColumnId = -2;
