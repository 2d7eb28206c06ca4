import { EXACT, type Certainty, type Failure, type Row, type Success } from '../../engine/index.ts';

/** `table('id:integer, name:keyword', [1, 'a'], [2, 'b'])` */
export function table(header: string, ...rows: Row[]): Success {
  const columns = header
    .split(', ')
    .filter(Boolean)
    .map((column) => ({ name: column.slice(0, column.lastIndexOf(':')), type: column.split(':').at(-1)! }));
  return { ok: true, columns, rows, warnings: [] };
}

export function failure(reason: string, type = 'verification_exception', status = 400): Failure {
  return { ok: false, status, type, reason };
}

export function warned(answer: Success, ...warnings: string[]): Success {
  return { ...answer, warnings };
}

interface Account {
  runs?: number[];
  spares?: Row[];
  undetermined?: string;
  columns?: Certainty[];
  required?: string[];
  optionalAt?: string[];
}

/** The answer with the engine's account of it. By default the rows are exact, in any order. */
export function determined(answer: Success, account: Account = {}): Success {
  const { runs = [answer.rows.length], spares = [], undetermined, required = [], optionalAt = [] } = account;
  return {
    ...answer,
    determinacy: {
      rows: undetermined ? { kind: 'undetermined', reason: undetermined } : { kind: 'determined', runs, spares },
      columns: account.columns ?? answer.columns.map(() => EXACT),
      warnings: { required, optionalAt },
    },
  };
}
