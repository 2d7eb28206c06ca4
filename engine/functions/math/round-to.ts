import {
  DATES,
  SIGNED_NUMBERS,
  toList,
  typeModule,
  widenTo,
  widestNumber,
  type DataType,
  type Value,
} from '../../types/index.ts';
import type { CallSite, Parameter, ScalarFunction } from '../definition.ts';
import type { Numeric } from './real-function.ts';

const FIELD: Parameter = { name: 'field', types: [...SIGNED_NUMBERS, ...DATES], expects: 'numeric or date' };

function resultType({ args }: CallSite): DataType | undefined {
  const types = args.map(({ type }) => type).filter((type) => type !== 'null');
  if (types.every((type) => SIGNED_NUMBERS.includes(type))) return widestNumber(types);
  return DATES.find((date) => types.every((type) => type === date));
}

/** Every point counts as the second argument. */
function checkPoints({ args, source }: CallSite, rule: string, breaks: (value?: Value) => boolean): string | undefined {
  const point = args.slice(1).find((argument) => breaks(argument.constant()));
  return point && `second argument of [${source.text}] must be ${rule}, received [${point.name}]`;
}

export const roundTo: ScalarFunction = {
  kind: 'scalar',
  name: 'round_to',
  since: '8.19',
  description: 'Rounds down to one of the given points, or up to the least of them.',
  parameters: [FIELD, { ...FIELD, name: 'points', variadic: true, constant: true }],
  check: (call) =>
    checkPoints(call, 'a constant', (value) => value === undefined) ??
    (resultType(call)
      ? checkPoints(call, 'a single value', Array.isArray)
      : 'all arguments must be numeric, date, or data_nanos'),
  returns: (call) => resultType(call) ?? 'null',
  bind({ type, args }) {
    const widen = widenTo(type) as (value: Numeric) => Numeric;
    const points = args
      .slice(1)
      .flatMap((point) => toList(point.constant() ?? null) as Numeric[])
      .map(widen)
      .sort((a, b) => typeModule(type).compare(a, b));
    return {
      shape: 'row',
      run(value: Numeric) {
        const widened = widen(value);
        return points.findLast((point) => point <= widened) ?? points[0];
      },
    };
  },
};
