import { unsupported } from '../../common/index.ts';
import {
  DATES,
  NUMBERS,
  STRINGS,
  TEMPORAL_AMOUNTS,
  type DataType,
  type Scalar,
  type Types,
  type Value,
} from '../../types/index.ts';
import { nanosReader } from '../date/parameters.ts';
import type { BoundCall, CallSite, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkSingleConstant } from '../multivalue/call.ts';
import { readPoint, spaceOf } from '../spatial/index.ts';
import { checkParameters } from '../type-check.ts';

/** Each curve is 1 at the origin and `decay` at one scale from it. */
const CURVES = new Map<string, (scales: number, decay: number) => number>([
  ['linear', (scales, decay) => Math.max(0, 1 - scales * (1 - decay))],
  ['exp', (scales, decay) => decay ** scales],
  ['gauss', (scales, decay) => decay ** (scales * scales)],
]);

const METRES: Readonly<Record<string, number>> = {
  '': 1,
  m: 1,
  km: 1000,
  cm: 0.01,
  mm: 0.001,
  mi: 1609.344,
  yd: 0.9144,
  ft: 0.3048,
  in: 0.0254,
  nmi: 1852,
};

/** A scale or an offset: a number, nanoseconds or metres. */
function lengthOf(length: Value): number {
  if (typeof length === 'number' || typeof length === 'bigint') return Number(length);
  if (typeof length === 'string') {
    const [, number, unit] = /^([\d.]+)\s*([a-z]*)$/.exec(length) ?? [];
    return Number(number) * METRES[unit];
  }
  const isDays = typeof length === 'object' && length && 'days' in length && !length.years && !length.months;
  return isDays ? length.days * 86_400e9 : NaN;
}

function distanceFrom({ args: [value, origin] }: BoundCall): (value: Scalar) => number {
  const centre = origin.constant() as Scalar;
  if (typeof centre === 'string') {
    const [space, point] = [spaceOf(value.type), readPoint(centre)];
    const flat = ([x, y]: readonly number[]): number => Math.hypot(x - point[0], y - point[1]);
    return (wkt) => (space.isGeo ? space.distance(readPoint(wkt as string), point) : flat(readPoint(wkt as string)));
  }
  if (DATES.includes(value.type)) {
    const [nanosOf, from] = [nanosReader(value), nanosReader(origin)(centre as bigint)];
    return (date) => Math.abs(Number(nanosOf(date as bigint) - from));
  }
  const areWhole = value.type !== 'double' && origin.type !== 'double';
  return (number) =>
    Math.abs(areWhole ? Number(BigInt(number as bigint) - BigInt(centre as bigint)) : Number(number) - Number(centre));
}

function bindDecay(call: BoundCall): Kernel {
  const {
    offset = 0,
    decay = 0.5,
    type = 'linear',
    ...others
  } = Object.fromEntries([...(call.options?.entries ?? [])].map(([name, { value }]) => [name, value])) as Partial<
    Record<string, Value>
  >;
  const [scale, free] = [lengthOf(call.args[2].constant() ?? null), lengthOf(offset)];
  const curve = CURVES.get(String(type).toLowerCase());
  // How Elasticsearch words its refusals is not documented.
  if (
    !curve ||
    !(scale > 0 && free >= 0) ||
    typeof decay !== 'number' ||
    !(decay > 0 && decay < 1) ||
    Object.keys(others).length > 0
  )
    throw unsupported('DECAY with this scale or these options');
  const distanceOf = distanceFrom(call);
  return { shape: 'row', run: (value: Scalar) => curve(Math.max(0, distanceOf(value) - free) / scale, decay) };
}

/** What the origin and the scale may be, given the value. */
function typesFor(type: DataType): [Types, Types] {
  if (DATES.includes(type)) return [DATES, TEMPORAL_AMOUNTS];
  return type === 'geo_point' ? [[type], STRINGS] : [type === 'cartesian_point' ? [type] : NUMBERS, NUMBERS];
}

const VALUES: Types = [...NUMBERS, ...DATES, 'geo_point', 'cartesian_point'];
const PARAMETERS: readonly Parameter[] = [
  { name: 'value', types: VALUES, expects: 'numeric, date or spatial point' },
  { name: 'origin', types: VALUES, expects: 'the type of the value', constant: true },
  {
    name: 'scale',
    types: [...NUMBERS, ...STRINGS, ...TEMPORAL_AMOUNTS],
    expects: 'a distance between such values',
    constant: true,
  },
];

function checkDecay(call: CallSite): string | undefined {
  const { type } = call.args[0];
  const narrowed = PARAMETERS.map((parameter, at) =>
    at === 0 || type === 'null' ? parameter : { ...parameter, types: typesFor(type)[at - 1] },
  );
  return checkParameters(call, narrowed);
}

export const decay: ScalarFunction = {
  kind: 'scalar',
  name: 'decay',
  since: '9.3',
  description:
    'A score that falls from 1 with the distance from an origin. The options are `offset`, `decay` and `type`.',
  parameters: PARAMETERS,
  takesOptions: true,
  check: checkDecay,
  validate: (call) =>
    [1, 2].flatMap((at) => checkSingleConstant(call, at) ?? []).map((message) => ({ source: call.source, message })),
  returns: 'double',
  precision: 'float',
  bind: bindDecay,
};
