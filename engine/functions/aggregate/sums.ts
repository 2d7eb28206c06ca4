import { unsupported } from '../../common/index.ts';
import type { Block } from '../../columns/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import {
  arithmeticFailure,
  exactInteger,
  exactLong,
  finiteDouble,
  type DataType,
  type Types,
  type Value,
} from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, CallSite, Parameter } from '../definition.ts';

import { checkParameters, MULTIVALUE_FAILURE } from '../type-check.ts';
import { groupedValues, resultsOf, type Warn } from './grouped-values.ts';
import { SUMMARIES, metricBlock, overMetric, readsMetrics } from './metrics.ts';
import { NUMBER } from './parameters.ts';
import { roundingCertainty, totalsOf } from './totals.ts';

type Numeric = number | bigint;

const SUMMABLE: Parameter = {
  ...NUMBER,
  types: [...NUMBER.types, ...SUMMARIES],
  expects: `aggregate_metric_double or ${NUMBER.expects}`,
};
const WEIGHTED_PARAMETERS: readonly Parameter[] = [NUMBER, { ...NUMBER, name: 'weight' }];

function checkedNumber(value: Numeric): Numeric {
  return typeof value === 'bigint' ? exactLong(value) : finiteDouble(value);
}

/** Elasticsearch blames every quotient that is not finite on the divisor. */
function quotient(dividend: Numeric, divisor: Numeric): number {
  const result = Number(dividend) / finiteDouble(Number(divisor));
  if (!Number.isFinite(result)) throw arithmeticFailure('/ by zero');
  return result;
}

function sum({ type }: BoundCall, warn: Warn): Accumulator {
  const totals = totalsOf(type);
  let finished = 0;
  return {
    add: ([block], groups, groupCount) => totals.add(groupedValues(block, groups), groupCount),
    finish: (groupCount) =>
      resultsOf(
        type,
        (finished = groupCount),
        (group) => (totals.count(group) === 0 ? null : checkedNumber(totals.sum(group))),
        warn,
      ),
    certainty: () =>
      roundingCertainty(
        finished,
        (group) => Number(totals.sum(group)),
        (group) => totals.uncertainty(group),
      ),
  };
}

/** Dimension by dimension, in floats. */
function vectorSum(): Accumulator {
  const totals = new Map<number, number[]>();
  return {
    add([block], groups) {
      for (let row = 0; row < block.length; row++) {
        if (block.count(row) === 0) continue;
        const [vector, total] = [block.list(row) as number[], totals.get(groups[row])];
        if (total && total.length !== vector.length) throw unsupported('SUM of vectors with different dimensions');
        totals.set(groups[row], total?.map((sum, at) => Math.fround(sum + vector[at])) ?? vector);
      }
    },
    finish: (groupCount) => resultsOf('dense_vector', groupCount, (group) => totals.get(group) ?? null),
    certainty: () => ({ precision: 'approximate' }),
  };
}

function average({ args }: BoundCall, warn: Warn): Accumulator {
  const totals = totalsOf(args[0].type);
  let finished = 0;
  return {
    add: ([block], groups, groupCount) => totals.add(groupedValues(block, groups), groupCount),
    finish: (groupCount) =>
      resultsOf(
        'double',
        (finished = groupCount),
        (group) => (totals.count(group) === 0 ? null : quotient(totals.sum(group), totals.count(group))),
        warn,
      ),
    certainty: () =>
      roundingCertainty(
        finished,
        (group) => Number(totals.sum(group)) / totals.count(group),
        (group) => totals.uncertainty(group) && totals.uncertainty(group) / totals.count(group) + Number.MIN_VALUE,
      ),
  };
}

function multiplierFor(type: DataType): (value: Numeric, weight: Numeric) => Numeric {
  if (type === 'double') return (value, weight) => finiteDouble(Number(value) * Number(weight));
  if (type === 'long') return (value, weight) => exactLong(BigInt(value) * BigInt(weight));
  return (value, weight) => exactInteger(Number(value) * Number(weight));
}

/** `value * weight` for each row, with the nulls and warnings of that operator. */
function productsOf(type: DataType, values: Block, weights: Block, warn: Warn): Block {
  const multiply = multiplierFor(type);
  const productAt = (row: number): Value => {
    for (const block of [values, weights]) {
      if (block.count(row) === 0) return null;
      if (block.count(row) > 1) throw MULTIVALUE_FAILURE;
    }
    return multiply(values.at(values.firstSlot(row)) as Numeric, weights.at(weights.firstSlot(row)) as Numeric);
  };
  return resultsOf(type, values.length, productAt, warn);
}

/** One sum divided by another. `terms` gives the dividend's and the divisor's terms for some rows. */
function ratioOfSums(
  [dividendType, divisorType]: Types,
  terms: (inputs: readonly Block[]) => readonly Block[],
  warn: Warn,
): Accumulator {
  const dividends = totalsOf(dividendType);
  const divisors = totalsOf(divisorType);
  const isNull = (group: number): boolean => dividends.count(group) === 0 || divisors.count(group) === 0;
  const ratio = (group: number): number => Number(dividends.sum(group)) / Number(divisors.sum(group));
  const uncertainty = (group: number): number => {
    const [above, below] = [dividends.uncertainty(group), divisors.uncertainty(group)];
    if (isNull(group) || above + below === 0) return 0;
    const divisor = Math.abs(Number(divisors.sum(group)));
    return divisor <= below
      ? Infinity
      : (above + Math.abs(ratio(group)) * below) / (divisor - below) + Number.MIN_VALUE;
  };
  let finished = 0;
  return {
    add(inputs, groups, groupCount) {
      const [above, below] = terms(inputs);
      dividends.add(groupedValues(above, groups), groupCount);
      divisors.add(groupedValues(below, groups), groupCount);
    },
    finish: (groupCount) =>
      resultsOf(
        'double',
        (finished = groupCount),
        (group) => (isNull(group) ? null : quotient(dividends.sum(group), divisors.sum(group))),
        warn,
      ),
    certainty: () => roundingCertainty(finished, ratio, uncertainty),
  };
}

/** `SUM(value * weight) / SUM(weight)`: a weight counts even where its value is null. A written weight is dropped, as Elastic's tests demand. */
function weightedAverage(call: BoundCall, warn: Warn): Accumulator {
  if (call.args[1].foldable) return average(call, warn);
  const types = call.args.map(({ type }) => type);
  const productType = types.includes('double') ? 'double' : types.includes('long') ? 'long' : 'integer';
  return ratioOfSums(
    [productType, types[1]],
    ([values, weights]) => [productsOf(productType, values, weights, warn), weights],
    warn,
  );
}

function metricAverage(call: BoundCall, warn: Warn): Accumulator {
  return ratioOfSums(
    ['double', 'long'],
    ([block]) => [metricBlock(call, block, 'sum'), metricBlock(call, block, 'value_count')],
    warn,
  );
}

/** A `long` 0 and -0.0 slip through, as in Elasticsearch. */
function checkWeight({ source, args }: CallSite): string | undefined {
  const weight = args[1].constant();
  if (weight !== null && !Object.is(weight, 0)) return undefined;
  const received = weight === null ? 'null' : args[1].type === 'double' ? '0.0' : '0';
  return `SECOND argument of [${source.text}] cannot be null or 0, received [${received}]`;
}

export const sums: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'sum',
    description: 'The sum of the values.',
    parameters: [{ ...SUMMABLE, types: [...SUMMABLE.types, 'dense_vector'] }],
    returns: ({ args: [{ type }], dialect }) => {
      if (type === 'dense_vector' || (type === 'null' && dialectHas(dialect, 'sum_of_null_has_no_type'))) return type;
      return type === 'integer' || type === 'long' ? 'long' : 'double';
    },
    precision: 'float',
    valueOrder: 'ignored',
    bind: (call, warn) => (call.type === 'dense_vector' ? vectorSum() : overMetric(call, 'sum', sum(call, warn))),
  },
  {
    kind: 'aggregate',
    name: 'avg',
    description: 'The mean of the values.',
    parameters: [SUMMABLE],
    returns: 'double',
    precision: 'float',
    valueOrder: 'ignored',
    bind: (call, warn) => (readsMetrics(call) ? metricAverage(call, warn) : average(call, warn)),
  },
  {
    kind: 'aggregate',
    name: 'weighted_avg',
    description: 'The mean of the values, each counted by its weight.',
    parameters: WEIGHTED_PARAMETERS,
    inputs: 2,
    check: (call) => checkParameters(call, WEIGHTED_PARAMETERS) ?? checkWeight(call),
    returns: 'double',
    precision: 'float',
    valueOrder: 'ignored',
    bind: weightedAverage,
  },
];
