import {
  boundsOf,
  filledRangeOf,
  RANGES,
  type Bound,
  type DataType,
  type Scalar,
  type Types,
} from '../../types/index.ts';
import { conversion } from '../conversion/conversion.ts';
import type { CallSite, FunctionDefinition, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters, wrongType } from '../type-check.ts';

const POINTS: Types = ['datetime', 'double'];
const RANGE: Parameter = { name: 'range', types: RANGES, expects: 'date_range or double_range' };
const POINT: Parameter = { name: 'point', types: POINTS, expects: 'date or double' };
const EITHER: Parameter = {
  name: 'value',
  types: [...POINTS, ...RANGES],
  expects: 'date, date_range, double or double_range',
};

const isOfDates = (type: DataType): boolean => type.startsWith('date');

/** Two arguments that are both of dates or both of doubles. */
function pairOf(...parameters: Parameter[]): Pick<ScalarFunction, 'kind' | 'since' | 'parameters' | 'check'> {
  const checkKinds = (call: CallSite): string | undefined => {
    const [first, second] = call.args.map(({ type }) => type);
    if (first === 'null' || second === 'null' || isOfDates(first) === isOfDates(second)) return undefined;
    return wrongType(call, 1, parameters[1].types.filter((type) => isOfDates(type) === isOfDates(first)).join(' or '));
  };
  return {
    kind: 'scalar',
    since: '9.5',
    parameters,
    check: (call) => checkParameters(call, parameters) ?? checkKinds(call),
  };
}

/** A point has no `to`. */
type Span = readonly [from: Bound, to?: Bound];

const startsBeforeEnd = ([start]: Span, [from, to]: Span): boolean => (to === undefined ? start <= from : start < to);
const within = (inner: Span, outer: Span): boolean =>
  inner[0] >= outer[0] && (inner[1] === undefined ? startsBeforeEnd(inner, outer) : inner[1] <= (outer[1] as Bound));

function relation(
  name: string,
  description: string,
  parameters: Parameter[],
  holds: (a: Span, b: Span) => boolean,
): ScalarFunction {
  return {
    ...pairOf(...parameters),
    name,
    description,
    returns: 'boolean',
    bind({ args }) {
      const spanOf = (value: Scalar, at: number): Span =>
        typeof value === 'string' ? (boundsOf(args[at].type, value) as [Bound, Bound]) : [value as Bound];
      return { shape: 'row', run: (left: Scalar, right: Scalar) => holds(spanOf(left, 0), spanOf(right, 1)) };
    },
  };
}

function bound(name: string, description: string, at: 0 | 1): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    since: '9.5',
    description,
    parameters: [RANGE],
    returns: ({ args }) => (args[0].type === 'double_range' ? 'double' : 'datetime'),
    bind: ({ args }) => ({ shape: 'row', run: (range: string) => boundsOf(args[0].type, range)[at] }),
  };
}

export const rangeFamily: readonly FunctionDefinition[] = [
  conversion({
    name: 'to_date_range',
    since: '9.5',
    description: 'Reads `from..to` as a `date_range`.',
    to: 'date_range',
  }),
  conversion({
    name: 'to_double_range',
    since: '9.5',
    description: 'Reads `from..to` as a `double_range`.',
    to: 'double_range',
  }),
  {
    ...pairOf({ ...POINT, name: 'from' }, { ...POINT, name: 'to' }),
    name: 'to_range',
    description: 'The range from one date or double up to, but without, another.',
    returns: ({ args }) => (args.some(({ type }) => type === 'double') ? 'double_range' : 'date_range'),
    bind: (): Kernel => ({ shape: 'row', run: filledRangeOf }),
  },
  bound('range_min', 'The start of a range, which it includes.', 0),
  bound('range_max', 'The end of a range, which it does not include.', 1),
  relation('range_within', 'Whether a value or a range lies in a range.', [EITHER, RANGE], within),
  relation('range_contains', 'Whether a range holds a value or a range.', [RANGE, EITHER], (a, b) => within(b, a)),
  relation(
    'range_intersects',
    'Whether two ranges or values overlap.',
    [
      { ...EITHER, name: 'left' },
      { ...EITHER, name: 'right' },
    ],
    (a, b) => startsBeforeEnd(a, b) && startsBeforeEnd(b, a),
  ),
];
