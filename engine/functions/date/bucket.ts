import { illegalArgument, type Problem } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import {
  arithmeticFailure,
  DATES,
  failingRequest,
  finiteDouble,
  isList,
  NUMBERS,
  NANOS_PER_MILLI,
  roundingOf,
  STRINGS,
  TEMPORAL_AMOUNTS,
  typeModule,
  WHOLE_NUMBERS,
  type Scalar,
  type TemporalAmount,
  type Types,
} from '../../types/index.ts';
import type { BoundCall, CallSite, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { refusal } from '../multivalue/call.ts';
import { wrongType } from '../type-check.ts';
import { roundingKernel } from './rounding.ts';

const DATE_BOUNDS: Types = ['datetime', ...STRINGS];

function checkType(call: CallSite, index: number, types: Types, expects: string): string | undefined {
  const { type } = call.args[index];
  return type === 'null' || types.includes(type) ? undefined : wrongType(call, index, expects);
}

function checkCount({ args }: CallSite, count: 2 | 4): string | undefined {
  if (args.length === count) return undefined;
  const [first, second] = args.map(({ type }) => type.toUpperCase());
  const types = `the first one is of type [${first}] and the second of type [${second}]`;
  return `function expects exactly ${count === 2 ? 'two' : 'four'} arguments when ${types}`;
}

function checkBounds(call: CallSite, types: Types, expects: string): string | undefined {
  return checkCount(call, 4) ?? checkType(call, 2, types, expects) ?? checkType(call, 3, types, expects);
}

function checkBucket(call: CallSite): string | undefined {
  const [field, buckets] = call.args.map(({ type }) => type);
  if (field === 'null' || buckets === 'null') return undefined;
  const counted = WHOLE_NUMBERS.includes(buckets);
  if (DATES.includes(field)) {
    if (counted) return checkBounds(call, DATE_BOUNDS, 'datetime or string');
    return checkType(call, 1, TEMPORAL_AMOUNTS, 'integral, date_period or time_duration') ?? checkCount(call, 2);
  }
  if (!NUMBERS.includes(field)) return wrongType(call, 0, 'datetime or numeric');
  if (counted && call.args.length > 2) return checkBounds(call, NUMBERS, 'numeric');
  return checkType(call, 1, NUMBERS, 'numeric') ?? checkCount(call, 2);
}

/** Also refuses a list, on which Elasticsearch fails with a server error. */
function validateBucket(call: BoundCall): Problem[] {
  return call.args.flatMap((argument, index) => {
    const value = index === 0 ? null : argument.constant();
    if (value !== undefined && !isList(value)) return [];
    const rule = value === undefined ? 'must be a constant' : 'must be a single value';
    return [{ source: argument.source, message: refusal(call, index, rule) }];
  });
}

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const SPANS = [24 * HOUR, 12 * HOUR, 3 * HOUR, HOUR, 30 * MINUTE, 10 * MINUTE, 5 * MINUTE, MINUTE]
  .concat([30 * SECOND, 10 * SECOND, 5 * SECOND, SECOND, 100, 50, 10, 1])
  .map((millis) => BigInt(millis) * NANOS_PER_MILLI);
const period = (years: number, months: number, days: number): TemporalAmount => ({ years, months, days });
/** From the longest to the shortest. */
const DATE_STEPS = [period(1, 0, 0), period(0, 1, 0), period(0, 0, 7), ...SPANS];

/**
 * The shortest step that does not cut the range, without its end, into too many buckets. Earlier releases stop at the
 * first step that does, and so take a year for a week that spans two months.
 */
function dateStep(buckets: bigint, bounds: readonly Scalar[], call: BoundCall): TemporalAmount {
  const [from, to] = bounds.map(
    (bound) =>
      (typeof bound === 'string' ? failingRequest(() => typeModule('datetime').parse(bound, call)) : bound) as bigint,
  );
  // Elasticsearch leaves the dates unrounded, which its issue 157737 reports as a bug.
  if (from > to) throw illegalArgument(`the start of the range in [${call.source.text}] is after its end`);
  const fits = DATE_STEPS.map((step) => buckets > 0n && roundingOf(step, call).count(from, to) <= buckets);
  const last = dialectHas(call.dialect, 'bucket_takes_finest_fit')
    ? fits.lastIndexOf(true)
    : [...fits, false].indexOf(false, 1) - 1;
  return DATE_STEPS[Math.max(last, 0)];
}

/** A power of ten, or half of one. */
function numberStep(buckets: number, bounds: readonly Scalar[]): number {
  const exact = (Number(bounds[1]) - Number(bounds[0])) / buckets;
  const exponent = Math.ceil(Math.log10(exact));
  const power = Number.isFinite(exponent) ? Number(`1e${exponent}`) : 10 ** exponent;
  return exact < power / 2 ? power / 2 : power;
}

function roundNumber(value: number, step: number): number {
  const steps = value / step;
  if (!Number.isFinite(steps)) throw arithmeticFailure('/ by zero');
  // Adding zero puts -0.0 into the bucket of 0.0.
  return finiteDouble(Math.floor(steps) * step) + 0;
}

function bindBucket(call: BoundCall): Kernel {
  const [size, ...bounds] = call.args.slice(1).map((argument) => argument.constant() as Scalar);
  const count = (): bigint =>
    BigInt.asIntN(dialectHas(call.dialect, 'bucket_takes_long_count') ? 64 : 32, BigInt(size as number | bigint));
  if (DATES.includes(call.type)) {
    const step = bounds.length > 0 ? dateStep(count(), bounds, call) : (size as TemporalAmount);
    return roundingKernel(roundingOf(step, call), call.type, 0);
  }
  const step = bounds.length > 0 ? numberStep(Number(count()), bounds) : Number(size);
  return { shape: 'row', run: (value: number | bigint) => roundNumber(Number(value), step) };
}

function bound(name: string): Parameter {
  return { name, types: [...NUMBERS, ...DATE_BOUNDS], expects: 'numeric', optional: true, constant: true };
}

export const bucket: ScalarFunction = {
  kind: 'grouping',
  name: 'bucket',
  aliases: ['bin'],
  description:
    'The start of the bucket that a date or number falls into, given the size of a bucket, or how many a range should have.',
  parameters: [
    { name: 'field', types: [...NUMBERS, ...DATES], expects: 'datetime or numeric' },
    { name: 'buckets', types: [...NUMBERS, ...TEMPORAL_AMOUNTS], expects: 'numeric', constant: true },
    bound('from'),
    bound('to'),
  ],
  arityMessage: () => 'expects minimum two, maximum four arguments',
  check: checkBucket,
  validate: validateBucket,
  returns: ({ args }) => (NUMBERS.includes(args[0].type) ? 'double' : args[0].type),
  bind: bindBucket,
};
