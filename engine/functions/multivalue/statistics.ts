import {
  arithmeticFailure,
  compareDoubles,
  compareNatively,
  finiteDouble,
  NUMBERS,
  SIGNED_NUMBERS,
  type DataType,
} from '../../types/index.ts';
import type { Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';
import { compensatedSum, fitsWholeType, percentileOf, percentileOutOfRange } from './arithmetic.ts';
import { checkSingleConstant, overList, typeOfFirst } from './call.ts';

const NUMBER: Parameter = { name: 'number', types: NUMBERS, expects: 'numeric' };
const SIGNED = { types: SIGNED_NUMBERS, expects: 'numeric except unsigned_long' };
const LARGEST_EXACT = 2n ** 53n;

/** Chooses between the code for doubles and the code for whole numbers of any width. */
function overNumbers(
  type: DataType,
  doubles: (values: number[]) => number,
  wholes: (values: bigint[]) => bigint,
): Kernel {
  if (type === 'double') return overList(doubles);
  return type === 'integer' ? overList((values: number[]) => Number(wholes(values.map(BigInt)))) : overList(wholes);
}

function sumDoubles(values: number[]): number {
  return values.length === 1 ? values[0] : finiteDouble(compensatedSum(values));
}

/** Each partial sum must fit the type. */
function sumWholes(type: DataType, values: bigint[]): bigint {
  return values.reduce((sum, value) => {
    if (!fitsWholeType(type, sum + value)) throw arithmeticFailure(`${type} overflow`);
    return sum + value;
  });
}

function average(values: number[]): number {
  if (values.length === 1) return values[0];
  const sum = compensatedSum(values);
  return Number.isFinite(sum) ? sum / values.length : compensatedSum(values.map((value) => value / values.length));
}

function middleOf<T>(sorted: readonly T[], mean: (a: T, b: T) => T): T {
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : mean(sorted[middle - 1], sorted[middle]);
}

function meanOfHalves(a: number, b: number): number {
  return a / 2 + b / 2;
}

function medianOfDoubles(values: number[]): number {
  return middleOf(values.sort(compareDoubles), (a, b) => (Number.isFinite(a + b) ? (a + b) / 2 : meanOfHalves(a, b)));
}

/** Rounds down. */
function medianOfWholes(values: bigint[]): bigint {
  return middleOf(values.sort(compareNatively), (a, b) => (a + b) >> 1n);
}

function deviationOfDoubles(values: number[]): number {
  const median = middleOf(values.sort(compareDoubles), meanOfHalves);
  return middleOf(values.map((value) => Math.abs(value - median)).sort(compareDoubles), meanOfHalves);
}

function deviationOfWholes(values: bigint[]): bigint {
  // Unlike MV_MEDIAN's, this median is rounded towards zero.
  const median = middleOf(values.sort(compareNatively), (a, b) => (a + b) / 2n);
  return medianOfWholes(values.map((value) => (value < median ? median - value : value - median)));
}

function betweenDoubles(low: number, high: number, share: number): number {
  return low < 0 && high > 0 ? low + share * high - share * low : low + share * (high - low);
}

function betweenIntegers(low: number, high: number, share: number): number {
  return low + Math.trunc(share * (high - low));
}

/** Beyond 2^53 the interpolation is exact, and its result is cut towards zero rather than towards `low`. */
function betweenLongs(low: bigint, high: bigint, share: number): bigint {
  if (low > -LARGEST_EXACT && high < LARGEST_EXACT) return low + BigInt(Math.trunc(share * Number(high - low)));
  let scale = 1n;
  let scaledShare = share;
  for (; !Number.isInteger(scaledShare); scaledShare *= 2) scale *= 2n;
  return (low * scale + BigInt(scaledShare) * (high - low)) / scale;
}

function percentileKernel<T extends number | bigint>(
  compare: (a: T, b: T) => number,
  between: (low: T, high: T, share: number) => T,
): Kernel {
  return {
    shape: 'row',
    modes: ['nullable list', 'single'],
    run(values: T[], percentile: number | bigint): T | null {
      if (values.length === 0) return null;
      const failure = percentileOutOfRange(Number(percentile));
      if (failure) throw failure;
      const result = percentileOf(values.sort(compare), Number(percentile), between);
      // Elasticsearch interpolates at an exact inner rank too, which takes the sign off a zero.
      const isInner = values.length > 1 && percentile > 0 && percentile < 100;
      return isInner && result === 0 ? (0 as T) : result;
    },
  };
}

const PSERIES_PARAMETERS: readonly Parameter[] = [
  { name: 'number', types: ['double'], expects: 'double' },
  { name: 'p', types: ['double'], expects: 'double', constant: true, examples: [1.5, 0, -1] },
];

function weightedByRank(values: number[], p: number): number {
  const sum = compensatedSum(values.map((value, i) => value / (i + 1) ** p));
  if (!Number.isFinite(sum)) throw arithmeticFailure('double overflow');
  return sum;
}

export const statistics: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'mv_sum',
    description: 'The sum of the values of a multivalue.',
    parameters: [NUMBER],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: ({ type }) => overNumbers(type, sumDoubles, (values) => sumWholes(type, values)),
  },
  {
    kind: 'scalar',
    name: 'mv_avg',
    description: 'The mean of the values of a multivalue.',
    parameters: [NUMBER],
    returns: 'double',
    valueOrder: 'ignored',
    bind: () => overList((values: (number | bigint)[]) => average(values.map(Number))),
  },
  {
    kind: 'scalar',
    name: 'mv_median',
    description: 'The median of the values of a multivalue, rounded down for whole numbers.',
    parameters: [NUMBER],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: ({ type }) => overNumbers(type, medianOfDoubles, medianOfWholes),
  },
  {
    kind: 'scalar',
    name: 'mv_median_absolute_deviation',
    description: 'The median distance of the values of a multivalue from their median.',
    parameters: [NUMBER],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: ({ type }) => overNumbers(type, deviationOfDoubles, deviationOfWholes),
  },
  {
    kind: 'scalar',
    name: 'mv_percentile',
    description: 'A percentile of the values of a multivalue, interpolated between the nearest two.',
    parameters: [
      { name: 'number', ...SIGNED },
      { name: 'percentile', ...SIGNED, examples: [0, 25, 50, 100] },
    ],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: ({ type }) =>
      type === 'long'
        ? percentileKernel<bigint>(compareNatively, betweenLongs)
        : percentileKernel(compareDoubles, type === 'double' ? betweenDoubles : betweenIntegers),
  },
  {
    kind: 'scalar',
    name: 'mv_pseries_weighted_sum',
    description: 'The sum of the values of a multivalue, each divided by its position to the power of p.',
    parameters: PSERIES_PARAMETERS,
    check: (call) => checkParameters(call, PSERIES_PARAMETERS) ?? checkSingleConstant(call, 1),
    returns: ({ args }) => (args.some(({ type }) => type === 'null') ? 'null' : 'double'),
    precision: 'float',
    valueOrder: 'read',
    bind: () => ({ shape: 'row', modes: ['list', 'single'], run: weightedByRank }),
  },
];
