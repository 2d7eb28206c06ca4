import { unsupported } from '../../common/index.ts';
import { SORTABLES, typeModule, type Scalar } from '../../types/index.ts';
import type { BoundCall, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { commonType, sameTyped } from './same-type.ts';

const ORDERED: Parameter = {
  name: 'field',
  types: SORTABLES.filter((type) => type !== 'boolean'),
  expects: 'numeric, date, ip, version or string',
};

/** Bound i is a lower bound where `sides[i]` is 1, and an upper one where it is -1. */
function bindBounds(call: BoundCall, sides: readonly number[], isInclusive: boolean): Kernel {
  const module = typeModule(commonType(call));
  const admits = (bound: Scalar[], side: number, value: Scalar): boolean => {
    if (bound.length !== 1) return false;
    const order = side * module.compare(value, bound[0]);
    return order > 0 || (isInclusive && order === 0);
  };
  return {
    shape: 'row',
    modes: ['nullable list'],
    run: (values: Scalar[], ...bounds: Scalar[][]) =>
      values.some((value) => bounds.every((bound, i) => admits(bound, sides[i], value))),
  };
}

function includesBound({ options }: BoundCall): boolean {
  for (const [name, { value }] of options?.entries ?? []) {
    if (name !== 'include_bound' || typeof value !== 'boolean') throw unsupported(`option [${name}] with this value`);
  }
  return options?.entries.get('include_bound')?.value === true;
}

const BOUNDS_TEST = {
  kind: 'scalar',
  since: '9.5',
  seesNulls: true,
  keepsStrings: true,
  returns: 'boolean',
  valueOrder: 'ignored',
} as const;

function oneSided(name: string, description: string, side: number): ScalarFunction {
  return {
    ...BOUNDS_TEST,
    ...sameTyped(ORDERED, 'field', 'bound'),
    name,
    description,
    takesOptions: true,
    bind: (call) => bindBounds(call, [side], includesBound(call)),
  };
}

export const bounds: readonly ScalarFunction[] = [
  oneSided('mv_greater', 'Whether some value of a multivalue is greater than a bound. Never null.', 1),
  oneSided('mv_less', 'Whether some value of a multivalue is less than a bound. Never null.', -1),
  {
    ...BOUNDS_TEST,
    ...sameTyped(ORDERED, 'field', 'lower', 'upper'),
    name: 'mv_in_range',
    description: 'Whether some value of a multivalue lies between two bounds, both included. Never null.',
    bind: (call) => bindBounds(call, [1, -1], true),
  },
];
