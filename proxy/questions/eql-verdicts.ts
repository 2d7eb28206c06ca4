// What two answers to an EQL search must share. Their rows are those of decode/events.ts.
import type { Comparison } from '../../compare/index.ts';
import { EXACT, type Answer, type Json, type Row, type Success } from '../../engine/index.ts';
import { FREEDOMS, JOIN_KEYS_COLUMN } from '../decode/events.ts';

type Pair = readonly [primary: Success, shadow: Success];
type Compare = (primary: Answer, shadow: Answer) => Comparison;
type Change = (rows: readonly Row[]) => readonly Row[];

export const isSeries = ({ columns }: Success): boolean => columns.includes(JOIN_KEYS_COLUMN);

function undetermined(reason: string): Comparison {
  return { verdict: 'undetermined', differences: [], reason };
}

/** Rows with one sort key come in any order. */
function withTies(answer: Success): Success {
  const runs: number[] = [];
  for (const [position, [key]] of answer.rows.entries()) {
    runs.push(position > 0 && key === answer.rows[position - 1][0] ? (runs.pop() ?? 0) + 1 : 1);
  }
  const rows = { kind: 'determined', runs, spares: [] } as const;
  const columns = answer.columns.map(() => EXACT);
  return { ...answer, determinacy: { rows, columns, warnings: { required: [], optionalAt: [] } } };
}

function compareAfter(change: Change, pair: Pair, compare: Compare): Comparison {
  const [primary, shadow] = pair.map((answer) => ({ ...answer, rows: change(answer.rows) }));
  return compare(primary, withTies(shadow));
}

const withoutIds: Change = (rows) => rows.map((row) => row.with(-2, null));

/** Judges what `fixed` leaves of the rows, if they do not agree whole. */
function judge(
  pair: Pair,
  compare: Compare,
  fixed: Change,
  reason: string,
  whole: Change = (rows) => rows,
): Comparison {
  const strict = compareAfter(whole, pair, compare);
  if (strict.verdict !== 'mismatch' || pair.some(({ partial }) => partial)) return strict;
  const agrees = (change: Change): boolean =>
    compareAfter((rows) => withoutIds(change(whole(rows))), pair, compare).verdict === 'match';
  if (agrees((rows) => rows)) return undetermined('the events are alike, but have other ids');
  return agrees(fixed) ? undetermined(reason) : strict;
}

/** `size`, `head` and `tail` cut at either end. Of the events that tie there, only the sort key is left. */
const withoutEnds: Change = (rows) => {
  const ends = [rows.at(0)?.[0], rows.at(-1)?.[0]];
  return rows.map((row) => (ends.includes(row[0]) ? [row[0], null, null] : row));
};

export function compareEvents(pair: Pair, compare: Compare, mayBeCut: boolean): Comparison {
  return judge(
    pair,
    compare,
    mayBeCut ? withoutEnds : (rows) => rows,
    'the limit chooses among events with equal times',
  );
}

const freedomOf = ([primary, shadow]: Pair): ReturnType<typeof FREEDOMS.get> =>
  FREEDOMS.get(shadow) ?? FREEDOMS.get(primary);

/** Only the engine knows the events that were not returned. Between two clusters, any key may have ties. */
export function compareSequences(pair: Pair, compare: Compare, isPrimaryFull: boolean): Comparison {
  const freedom = freedomOf(pair);
  if (freedom?.isCutFree || (isPrimaryFull && freedom?.keys.size))
    return judge(pair, compare, () => [], 'the limit chooses among sequences that overlap or have equal times');
  const fixed: Change = (rows) => rows.filter(([, keys]) => freedom && !freedom.keys.has(keys));
  return judge(
    pair,
    compare,
    fixed,
    'the sequences differ, and events with equal times may form them in more than one way',
  );
}

/** The keys and their order are fixed. The events are, too, where there is only one choice. */
export function compareSamples(pair: Pair, compare: Compare): Comparison {
  const free = freedomOf(pair)?.keys;
  const isFree = (keys: Json): boolean => free?.has(keys) ?? true;
  const byKeys: Change = (rows) => rows.map((row) => row.with(0, row[1]));
  const fixed: Change = (rows) => rows.map((row) => (isFree(row[1]) ? row.with(-1, null) : row));
  return judge(pair, compare, fixed, 'the samples have the same keys, and other events may make them', byKeys);
}
