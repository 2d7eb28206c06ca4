import { compileLuceneRegexp, compileWildcard } from '../../patterns/index.ts';
import { SORTABLES, STRINGS, typeModule, type Scalar } from '../../types/index.ts';
import type { BoundCall, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { like, matchersOf, rlike } from '../pattern/like.ts';
import { checkOptions } from '../search/options.ts';
import { checkSingleConstant, refusal } from './call.ts';
import { commonType, sameTyped } from './same-type.ts';

const ORDERED: Parameter = {
  name: 'field',
  types: SORTABLES.filter((type) => type !== 'boolean'),
  expects: 'numeric, date, ip, version or string',
};

/** 1 for a lower bound and -1 for an upper one, the option that says whether it is included, and its default. */
type Side = readonly [direction: 1 | -1, option: string, isIncluded: boolean];

function bindBounds(call: BoundCall, sides: readonly Side[]): Kernel {
  const module = typeModule(commonType(call));
  const isIncluded = sides.map(([, option, otherwise]) =>
    /^true$/i.test(String(call.options?.entries.get(option)?.value ?? otherwise)),
  );
  const admits = (bound: Scalar[], at: number, value: Scalar): boolean => {
    if (bound.length !== 1) return false;
    const order = sides[at][0] * module.compare(value, bound[0]);
    return order > 0 || (isIncluded[at] && order === 0);
  };
  return {
    shape: 'row',
    modes: ['nullable list'],
    run: (values: Scalar[], ...bounds: Scalar[][]) =>
      values.some((value) => bounds.every((bound, at) => admits(bound, at, value))),
  };
}

const ANY_VALUE = {
  kind: 'scalar',
  since: '9.5',
  seesNulls: true,
  keepsStrings: true,
  returns: 'boolean',
  valueOrder: 'ignored',
} as const;

function boundsTest(name: string, description: string, sides: readonly Side[]): ScalarFunction {
  const { parameters, check } = sameTyped(
    ORDERED,
    'field',
    ...sides.map(([, option]) => option.replace('include_', '')),
  );
  const options = Object.fromEntries(sides.map(([, option]) => [option, 'boolean' as const]));
  return {
    ...ANY_VALUE,
    name,
    description,
    parameters,
    takesOptions: true,
    check: (call) => check?.(call) ?? checkOptions(call, options),
    bind: (call) => bindBounds(call, sides),
  };
}

/** As the operator, but for any value of a multivalue. */
function patternTest(operator: ScalarFunction, description: string): ScalarFunction {
  const [field, pattern] = operator.parameters;
  return {
    ...ANY_VALUE,
    name: `mv_${operator.name}`,
    description,
    parameters: [
      { ...field, name: 'field' },
      { ...pattern, types: STRINGS, variadic: false },
    ],
    validate(call) {
      const message =
        call.args[1].constant() === null ? refusal(call, 1, 'cannot be null') : checkSingleConstant(call, 1);
      return message ? [{ source: call.source, message }] : [];
    },
    bind(call) {
      const [matches] = matchersOf(call, operator === like ? compileWildcard : compileLuceneRegexp);
      return {
        shape: 'row',
        modes: ['nullable list'],
        run: (values: string[]) => values.some((value) => matches(value)),
      };
    },
  };
}

export const bounds: readonly ScalarFunction[] = [
  boundsTest('mv_greater', 'Whether some value of a multivalue is greater than a bound. Never null.', [
    [1, 'include_bound', false],
  ]),
  boundsTest('mv_less', 'Whether some value of a multivalue is less than a bound. Never null.', [
    [-1, 'include_bound', false],
  ]),
  boundsTest(
    'mv_in_range',
    'Whether some value of a multivalue lies between two bounds, included unless `include_lower` or `include_upper` is false. Never null.',
    [
      [1, 'include_lower', true],
      [-1, 'include_upper', true],
    ],
  ),
  patternTest(like, 'Whether some value matches a wildcard pattern. Never null.'),
  patternTest(rlike, 'Whether some value matches a regular expression. Never null.'),
];
