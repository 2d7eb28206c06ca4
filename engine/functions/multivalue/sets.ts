import { typeModule, type Scalar, type Value } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { typeOfFirst } from './call.ts';
import { commonType, SAME_TYPED_PAIR } from './same-type.ts';

/** Distinct values by their grouping key, in the order in which they came. */
type ValueSet = ReadonlyMap<Scalar, Scalar>;

function keyReader(call: BoundCall): (value: Scalar) => Scalar {
  const module = typeModule(commonType(call));
  return (value) => module.key?.(value) ?? value;
}

function bindSets(call: BoundCall, run: (first: ValueSet, second: ValueSet) => Value): Kernel {
  const keyOf = keyReader(call);
  const setOf = (values: Scalar[]): ValueSet => new Map(values.map((value) => [keyOf(value), value]));
  const onLists = (a: Scalar[], b: Scalar[]): Value => {
    // An entry of a map takes about as much as three values of a list.
    call.budget.checkValue(0, 3 * (a.length + b.length));
    return run(setOf(a), setOf(b));
  };
  return { shape: 'row', modes: ['nullable list'], run: onLists };
}

const SET_FUNCTION = { kind: 'scalar', seesNulls: true, keepsStrings: true, ...SAME_TYPED_PAIR } as const;

export const sets: readonly ScalarFunction[] = [
  {
    ...SET_FUNCTION,
    name: 'mv_contains',
    since: '9.2',
    description: 'Whether the first multivalue has every value of the second. Null is the empty set.',
    returns: 'boolean',
    valueOrder: 'ignored',
    bind: (call) => bindSets(call, (first, second) => [...second.keys()].every((key) => first.has(key))),
  },
  {
    ...SET_FUNCTION,
    name: 'mv_intersects',
    since: '9.3',
    description: 'Whether two multivalues have a value in common. Null is the empty set.',
    returns: 'boolean',
    valueOrder: 'ignored',
    bind: (call) => bindSets(call, (first, second) => [...second.keys()].some((key) => first.has(key))),
  },
  {
    ...SET_FUNCTION,
    name: 'mv_union',
    since: '9.4',
    description: 'The distinct values of two multivalues. Null is the empty set.',
    returns: commonType,
    bind: (call) => bindSets(call, (first, second) => [...new Map([...first, ...second]).values()]),
  },
  {
    ...SET_FUNCTION,
    name: 'mv_intersection',
    since: '9.3',
    description: 'The distinct values that two multivalues have in common.',
    returns: commonType,
    bind: (call) =>
      bindSets(call, (first, second) => [...first].filter(([key]) => second.has(key)).map(([, value]) => value)),
  },
  {
    ...SET_FUNCTION,
    name: 'mv_difference',
    since: '9.4',
    description: 'The values of the first multivalue that the second does not have, with their repeats.',
    returns: typeOfFirst,
    bind(call) {
      const keyOf = keyReader(call);
      const run = (first: Scalar[], second: Scalar[]): Value => {
        const dropped = new Set(second.map(keyOf));
        return first.filter((value) => !dropped.has(keyOf(value)));
      };
      return { shape: 'row', modes: ['nullable list'], run };
    },
  },
];
