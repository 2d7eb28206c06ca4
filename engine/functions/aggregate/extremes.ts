import { SIGNED_NUMBERS, SORTABLES, STRINGS, typeModule, type DataType, type Scalar } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, CallSite, Parameter } from '../definition.ts';
import { checkSingleConstant, directionOf, printOrder, refusal, typeOfFirst } from '../multivalue/call.ts';
import { checkParameters } from '../type-check.ts';
import { groupedValues, resultsOf, withRoom } from './grouped-values.ts';
import { METRIC_TYPE, overMetric, readsMetrics } from './metrics.ts';
import { checkField, checkNotNull, checkPositiveLimit, LIMIT } from './parameters.ts';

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
        leastOf[group] = isSeen[group] ? Math.min(leastOf[group], value) : value;
        isSeen[group] = 1;
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => (seen[group] ? direction * least[group] : null)),
  };
}

function firstValue(type: DataType, direction: number): Accumulator {
  if (type === 'integer' || type === 'double') return firstNumber(type, direction);
  const module = typeModule(type);
  const firsts: (Scalar | null)[] = [];
  return {
    add([block], rowGroups, groupCount) {
      while (firsts.length < groupCount) firsts.push(null);
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) {
        const first = firsts[groups[i]];
        if (first === null || direction * module.compare(values[i], first) < 0) firsts[groups[i]] = values[i];
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => firsts.at(group) ?? null),
  };
}

interface Candidates {
  values: Scalar[];
  /** Once `limit` values are known, the last of them: no later value matters. */
  bar?: Scalar;
}

function top({ type, args }: BoundCall): Accumulator {
  const module = typeModule(type);
  const limit = args[1].constant() as number;
  const direction = directionOf(args[2].constant()) ?? ASCENDING;
  const compare = (a: Scalar, b: Scalar): number => direction * module.compare(a, b);
  const best = (values: Scalar[]): Scalar[] => values.sort(compare).slice(0, limit);
  const all: Candidates[] = [];
  return {
    add([block], rowGroups, groupCount) {
      while (all.length < groupCount) all.push({ values: [], bar: undefined });
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) {
        const candidates = all[groups[i]];
        if (candidates.bar !== undefined && compare(values[i], candidates.bar) >= 0) continue;
        if (candidates.values.push(values[i]) < 2 * limit + 16) continue;
        candidates.values = best(candidates.values);
        candidates.bar = candidates.values[limit - 1];
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => best(all.at(group)?.values ?? [])),
  };
}

const FIELD: Parameter = {
  name: 'field',
  types: [...SORTABLES, METRIC_TYPE],
  expects: 'representable except unsigned_long and spatial types',
};

const TOP_PARAMETERS: readonly Parameter[] = [
  {
    name: 'field',
    types: ['boolean', 'datetime', 'ip', ...STRINGS, ...SIGNED_NUMBERS],
    expects: 'boolean, date, ip, string or numeric except unsigned_long or counter types',
  },
  LIMIT,
  { name: 'order', types: STRINGS, expects: 'string', constant: true, examples: ['asc', 'desc'] },
];

function checkTop(call: CallSite): string | undefined {
  const checkTypes = (count: number): string | undefined =>
    checkParameters({ ...call, args: call.args.slice(0, count) }, TOP_PARAMETERS);
  const order = call.args[2].constant();
  const problem =
    checkTypes(1) ??
    checkNotNull(call, 1) ??
    checkSingleConstant(call, 1) ??
    checkTypes(2) ??
    checkNotNull(call, 2) ??
    (order === undefined ? refusal(call, 2, 'must be a constant') : checkTypes(3)) ??
    checkPositiveLimit(call);
  if (problem !== undefined || directionOf(order)) return problem;
  const given = printOrder(order as string | readonly string[]);
  return `Invalid order value in [${call.source.text}], expected [ASC, DESC] but got [${given}]`;
}

function extreme(name: 'min' | 'max', description: string, direction: number): AggregateFunction {
  return {
    kind: 'aggregate',
    name,
    description,
    parameters: [FIELD],
    check: (call) => checkField(call, FIELD),
    returns: (call) => (readsMetrics(call) ? 'double' : typeOfFirst(call)),
    valueOrder: 'ignored',
    bind: (call) => overMetric(call, name, firstValue(call.type, direction)),
  };
}

export const extremes: readonly AggregateFunction[] = [
  extreme('min', 'The least value.', ASCENDING),
  extreme('max', 'The greatest value.', DESCENDING),
  {
    kind: 'aggregate',
    name: 'top',
    description: 'The least or the greatest values, in order and with their duplicates.',
    parameters: TOP_PARAMETERS,
    check: checkTop,
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: top,
  },
];
