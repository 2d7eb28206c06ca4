// TBUCKET and TRANGE, which read `@timestamp` unasked, and WITHOUT.
import { illegalArgument, parseJsonKeepingNumbers, stringifyJson, type JsonObject } from '../../common/index.ts';
import {
  DATES,
  failingRequest,
  NANOS_PER_MILLI,
  STRINGS,
  TEMPORAL_AMOUNTS,
  toList,
  typeModule,
  type Types,
} from '../../types/index.ts';
import { bucket } from '../date/bucket.ts';
import type { Argument, BoundCall, CallSite, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkCall, wrongType } from '../type-check.ts';

/** The timestamp is the last argument, and BUCKET's first. */
function asBucket<T extends CallSite>(call: T): T {
  return { ...call, args: [...call.args.slice(-1), ...call.args.slice(0, -1)] };
}

const tbucket: ScalarFunction = {
  kind: 'grouping',
  name: 'tbucket',
  since: '9.2',
  description: "BUCKET of `@timestamp`. A count without a range takes that of the request's filter.",
  parameters: bucket.parameters
    .slice(1)
    .map((it, at) => (at === 0 ? { ...it, types: [...TEMPORAL_AMOUNTS, 'integer'] } : it)),
  readsTimestamp: true,
  check: (call) => checkCall(bucket, asBucket(call)),
  validate: (call) => bucket.validate?.(asBucket(call)) ?? [],
  returns: ({ args }) => args[args.length - 1].type,
  bind(call) {
    const { run, rounding } = bucket.bind(asBucket(call)) as Extract<Kernel, { shape: 'row' }>;
    return { shape: 'row', rounding, run: (...args) => run(args[args.length - 1]) };
  },
};

const BOUNDS: Types = [...DATES, ...STRINGS, 'long'];

function checkRange(call: CallSite): string | undefined {
  const bounds = call.args.slice(0, -1);
  if (bounds.length === 1) return wrongType(call, 0, 'time_duration or date_period');
  const wrong = bounds.findIndex(({ type }) => !BOUNDS.includes(type));
  if (wrong >= 0) return wrongType(call, wrong, 'string, long, date or date_nanos');
  const { type } = call.args[bounds.length];
  return type === 'null' || DATES.includes(type) ? undefined : wrongType(call, bounds.length, 'date or date_nanos');
}

function nanosOf(bound: Argument, call: BoundCall): bigint {
  const [value, ...more] = toList(bound.constant() ?? null);
  if (value === undefined || more.length > 0)
    throw illegalArgument(`the bounds of [${call.source.text}] must be single constants`);
  const millis = typeof value === 'string' ? failingRequest(() => typeModule('datetime').parse(value, call)) : value;
  return (millis as bigint) * (bound.type === 'date_nanos' ? 1n : NANOS_PER_MILLI);
}

/** The start is left out, and the end is not. */
function bindRange(call: BoundCall): Kernel {
  const bounds = call.args.slice(0, -1);
  const [start, end] = bounds.map((bound) => nanosOf(bound, call));
  if (start > end) throw illegalArgument(`the start of the range in [${call.source.text}] is after its end`);
  const unit = call.args[bounds.length].type === 'date_nanos' ? 1n : NANOS_PER_MILLI;
  const run = (...args: bigint[]): boolean => args[bounds.length] * unit > start && args[bounds.length] * unit <= end;
  return { shape: 'row', run };
}

const BOUND: Parameter = { name: 'end_time', types: BOUNDS, expects: 'date', constant: true, optional: true };

const trange: ScalarFunction = {
  kind: 'scalar',
  name: 'trange',
  since: '9.3',
  description: 'Whether `@timestamp` lies between two times, or within an amount of time before now.',
  parameters: [
    { ...BOUND, name: 'start_time_or_offset', types: [...BOUNDS, ...TEMPORAL_AMOUNTS], optional: false },
    BOUND,
  ],
  readsTimestamp: true,
  check: checkRange,
  returns: 'boolean',
  bind: bindRange,
};

/** Analysis gives it the dimensions of the series, and the names of those to leave out. */
const without: ScalarFunction = {
  kind: 'grouping',
  name: 'without',
  since: '9.4',
  description: 'Groups time series by all their dimensions but these.',
  parameters: [{ name: 'dimension', types: ['keyword'], expects: 'a dimension', optional: true, variadic: true }],
  returns: 'keyword',
  bind: () => ({
    shape: 'row',
    run(series: string, ...names: string[]) {
      const kept = Object.entries(parseJsonKeepingNumbers(series) as JsonObject).filter(
        ([name]) => !names.includes(name),
      );
      return stringifyJson(Object.fromEntries(kept));
    },
  }),
};

export const timeFunctions: readonly ScalarFunction[] = [tbucket, trange, without];
