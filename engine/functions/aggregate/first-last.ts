import { bytesOfValue, type Block } from '../../columns/index.ts';
import { EXACT } from '../../common/index.ts';
import { DATES, DIGESTS, LISTABLES, toList, type Value } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, Parameter } from '../definition.ts';
import { typeOfFirst } from '../multivalue/call.ts';
import { checkParameters } from '../type-check.ts';
import { resultsOf } from './grouped-values.ts';

type Rank = number | bigint;

interface Leader {
  readonly rank: Rank;
  readonly value: Value;
  /** Another row of this rank has another value. */
  isTied: boolean;
}

/** Lower is better. A multivalue ranks by its best value, and a null behind all others. */
function rankOf(keys: Block, row: number, isLast: boolean): Rank {
  let best: Rank = Infinity;
  const first = keys.firstSlot(row);
  for (let slot = first, end = first + keys.count(row); slot < end; slot++) {
    const key = keys.at(slot) as Rank;
    const rank = isLast ? -key : key;
    if (rank < best) best = rank;
  }
  return best;
}

function sameValue(a: Value, b: Value): boolean {
  const [left, right] = [toList(a), toList(b)];
  return left.length === right.length && left.every((value, i) => Object.is(value, right[i]));
}

function bindLeader({ type, budget }: BoundCall, isLast: boolean): Accumulator {
  const leaders: (Leader | undefined)[] = [];
  return {
    add([values, keys], groups, groupCount) {
      while (leaders.length < groupCount) leaders.push(undefined);
      for (let row = 0; row < values.length; row++) {
        const leader = leaders[groups[row]];
        const rank = rankOf(keys, row, isLast);
        if (!leader || rank < leader.rank) {
          const value = values.get(row);
          budget.hold(bytesOfValue(value) - bytesOfValue(leader?.value ?? null));
          leaders[groups[row]] = { rank, value, isTied: false };
        } else if (rank === leader.rank) leader.isTied ||= !sameValue(leader.value, values.get(row));
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => leaders.at(group)?.value ?? null),
    certainty: () => (leaders.some((leader) => leader?.isTied) ? { precision: 'volatile' } : EXACT),
  };
}

const PARAMETERS: readonly Parameter[] = [
  { name: 'field', types: [...LISTABLES, ...DIGESTS, 'dense_vector'], expects: 'any type except counter types' },
  { name: 'sortField', types: ['integer', 'long', ...DATES], expects: 'int or long or date_nanos or datetime' },
];

function define(name: string, description: string, isLast: boolean, readsTimestamp = false): AggregateFunction {
  return {
    kind: 'aggregate',
    name,
    since: '9.4',
    description,
    parameters: PARAMETERS.slice(0, readsTimestamp ? 1 : 2),
    readsTimestamp,
    inputs: 2,
    check: (call) => checkParameters(call, PARAMETERS),
    returns: typeOfFirst,
    bind: (call) => bindLeader(call, isLast),
  };
}

export const firstAndLast: readonly AggregateFunction[] = [
  define('first', 'What a field holds in the row with the least sort key. Of rows that tie, any may be taken.', false),
  define('last', 'What a field holds in the row with the greatest sort key. Of rows that tie, any may be taken.', true),
  define('earliest', 'FIRST by `@timestamp`.', false, true),
  define('latest', 'LAST by `@timestamp`.', true, true),
];
