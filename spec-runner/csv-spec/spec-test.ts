import type { AnswerColumn, Cell, QueryRequest } from '../../engine/index.ts';
import type { Requirements } from '../requirements.ts';

/** `{any}`, or `low..high` in a numeric column. */
export class CellPattern {
  constructor(
    readonly text: string,
    readonly accepts: (actual: Cell) => boolean,
  ) {}
}

export type ExpectedCell = Cell | CellPattern | readonly (Cell | CellPattern)[];

export interface ExpectedTable {
  readonly columns: readonly AnswerColumn[];
  readonly rows: readonly (readonly ExpectedCell[])[];
}

/** What is left out may be anything. */
export interface ExpectedError {
  readonly status?: number;
  readonly type?: string;
  /** Must occur in the reason. */
  readonly text: string;
}

/** A line of the file, trimmed. Lines count from 1. */
export interface Line {
  readonly number: number;
  readonly text: string;
}

/** One test, cut out of its file but not yet understood. */
export interface TestLines {
  readonly name: Line;
  readonly directives: readonly Line[];
  readonly query: readonly Line[];
  /** The directives and the table after the query. */
  readonly expectation: readonly Line[];
  /** The `;` that closes the test. */
  readonly end?: Line;
}

export interface SpecTest {
  readonly lines: TestLines;
  readonly request: QueryRequest;
  readonly requirements: Requirements;
  readonly ignoreOrder: boolean;
  readonly warnings: readonly string[];
  readonly warningPatterns: readonly RegExp[];
  /** A test with neither a table nor an error has yet to be recorded. */
  readonly table?: ExpectedTable;
  readonly error?: ExpectedError;
}

/** Marks a query, a cell or a column name that is given in JSON, because the plain format cannot express it. */
export const JSON_MARK = '{json}';

/** Stands for the header, and for each row, of a table without columns. */
export const NO_COLUMNS = '{none}';

/** A fault in one test. */
export class SpecError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}
