import { createHash } from 'node:crypto';
import {
  determinacyOfQuery,
  isMultivalue,
  MAX_DIFFERENCES,
  problemsOf,
  showCell,
  type Answer,
  type Difference,
  type Success,
} from '../../compare/index.ts';
import type { Result } from '../result.ts';

function hashOf(facts: readonly string[]): string {
  return createHash('sha256').update(facts.toSorted().join('\n')).digest('hex').slice(0, 12);
}

/**
 * Tells one failure of a test from another, by all that differs and not by the words for it. It leaves out what may
 * change while the failure stays: the positions of unordered rows, the order within a set, volatile columns.
 */
export function digestOfDifference(result: Result): string {
  const { primary, shadow, request, differences } = result;
  // A problem stays the same when its line moves.
  const failing = result.problems?.filter(({ severity }) =>
    differences.some(({ kind }) => kind === { error: 'error', warning: 'warnings', notice: '' }[severity]),
  );
  if (failing)
    return hashOf(failing.map(({ name, message, releases = [] }) => `${name} ${message} ${releases.join()}`));
  if (!primary || !shadow || !request) return hashOf(differences.map(({ kind, message }) => `${kind} ${message}`));
  if (!primary.ok || !shadow.ok) return hashOf([primary, shadow].map((answer, side) => `${side} ${outcomeOf(answer)}`));

  const sides = [primary, shadow];
  const rowCount = Math.max(primary.rows.length, shadow.rows.length);
  const known = determinacyOfQuery(request, { columns: primary.columns, rowCount });
  const steady = [...primary.columns.keys()].filter((at) => known.columns[at].precision !== 'volatile');
  const cells = ({ rows }: Success, row: number | undefined, columns: readonly number[]): string =>
    showCell(
      columns.map((at) => {
        const cell = rows[row ?? -1]?.[at] ?? null;
        return isMultivalue(cell) && known.columns[at]?.isSet ? cell.map(showCell).sort() : cell;
      }),
    );
  const allRows = (answer: Success, columns: readonly number[]): string[] =>
    answer.rows.map((_, row) => cells(answer, row, columns));

  const factOf = ({ kind, message, column, primaryRow, shadowRow }: Difference): string => {
    if (kind === 'columns' || kind === 'types') {
      return showCell(sides.map(({ columns }) => columns.map(({ name, type }) => `${name}:${type}`)));
    }
    if (kind === 'order') return showCell(sides.map((answer) => allRows(answer, known.sortColumns)));
    if (primaryRow === undefined && shadowRow === undefined) return message;
    const columns = column === undefined ? steady : [column];
    return `${column} ${primaryRow === undefined || cells(primary, primaryRow, columns)} ${shadowRow === undefined || cells(shadow, shadowRow, columns)}`;
  };
  const isOfRows = ({ kind, primaryRow, shadowRow }: Difference): boolean =>
    kind !== 'order' && (primaryRow ?? shadowRow) !== undefined;
  // Which differences a full list holds depends on the order of the rows, so all rows stand in for them.
  const isFull = differences.length >= MAX_DIFFERENCES;
  const listed = differences.filter((difference) => !isFull || !isOfRows(difference));
  const rest = isFull ? sides.map((answer, side) => `${side} ${hashOf(allRows(answer, steady))}`) : [];
  const orders = listed.filter(({ kind }) => kind === 'order');
  const facts = [...listed.filter(({ kind }) => kind !== 'order'), ...orders.slice(0, 1)].map(
    (it) => `${it.kind} ${factOf(it)}`,
  );
  return hashOf([...facts, ...rest]);
}

/** The text of a server error names nodes, shards and objects. */
function outcomeOf(answer: Answer): string {
  if (answer.ok) return 'success';
  return `${answer.status} ${answer.type} ${answer.status >= 500 ? '' : problemsOf(answer).join('\n')}`;
}

/** What baselines of format 1 hold. It sees no more of a difference than its message shows. */
export function digestOfMessages({ differences }: Result): string {
  const isFull = differences.length >= MAX_DIFFERENCES;
  return hashOf([
    ...new Set(differences.map(({ kind, message }) => (isFull || kind === 'order' ? kind : `${kind} ${message}`))),
  ]);
}
