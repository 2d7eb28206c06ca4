import { extraBytes, withRoom } from '../../columns/index.ts';
import { SORTABLES, typeModule, type DataType, type Scalar } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, Parameter } from '../definition.ts';
import { typeOfFirst } from '../multivalue/call.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { SUMMARIES, overMetric, readsMetrics } from './metrics.ts';
import { checkField } from './parameters.ts';

const ASCENDING = 1;
const DESCENDING = -1;

/** The first value in the given direction, for types that are held as numbers. */
function firstNumber(type: DataType, direction: number): Accumulator {
  let least: Float64Array = new Float64Array();
  let seen: Float64Array = new Float64Array();
  return {
    add([block], rowGroups, groupCount) {
      const { length, values, groups } = groupedValues(block, rowGroups);
      const leastOf = (least = withRoom(least, groupCount));
      const isSeen = (seen = withRoom(seen, groupCount));
      for (let i = 0; i < length; i++) {
        const group = groups[i];
        const value = direction * (values[i] as number);
        if (value > leastOf[group] && isSeen[group] === 1) continue;
        leastOf[group] = isSeen[group] ? Math.min(leastOf[group], value) : value;
        isSeen[group] = 1;
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => (seen[group] ? direction * least[group] : null)),
  };
}

function firstValue({ type, budget }: BoundCall, direction: number): Accumulator {
  if (type === 'integer' || type === 'double') return firstNumber(type, direction);
  const module = typeModule(type);
  const firsts: (Scalar | null)[] = [];
  return {
    add([block], rowGroups, groupCount) {
      while (firsts.length < groupCount) firsts.push(null);
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) {
        const first = firsts[groups[i]];
        if (first !== null && direction * module.compare(values[i], first) >= 0) continue;
        budget.hold(extraBytes(values[i]) - extraBytes(first ?? undefined));
        firsts[groups[i]] = values[i];
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => firsts.at(group) ?? null),
  };
}

const FIELD: Parameter = {
  name: 'field',
  types: [...SORTABLES, ...SUMMARIES],
  expects: 'representable except unsigned_long and spatial types',
};

function extreme(name: 'min' | 'max', description: string, direction: number): AggregateFunction {
  return {
    kind: 'aggregate',
    name,
    description,
    parameters: [FIELD],
    check: (call) => checkField(call, FIELD),
    returns: (call) => (readsMetrics(call) ? 'double' : typeOfFirst(call)),
    valueOrder: 'ignored',
    bind: (call) => overMetric(call, name, firstValue(call, direction)),
  };
}

export const extremes: readonly AggregateFunction[] = [
  extreme('min', 'The least value.', ASCENDING),
  extreme('max', 'The greatest value.', DESCENDING),
];
