import { invalidArgument, JavaException, ValueFailure } from '../../common/index.ts';
import { LISTABLES, RANGES, SORTABLES, typeModule, type Scalar, type Value } from '../../types/index.ts';
import type { BoundCall, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { overList, typeOfFirst } from './call.ts';

export const ANY_FIELD: Parameter = { name: 'field', types: LISTABLES, expects: 'representable' };
const WITH_RANGES: Parameter = { ...ANY_FIELD, types: [...LISTABLES, ...RANGES] };
export const SORTABLE_FIELD: Parameter = { name: 'field', types: SORTABLES, expects: 'representableNonSpatial' };

function extreme({ type }: BoundCall, sign: number): Kernel {
  const module = typeModule(type);
  return overList((values: Scalar[]) =>
    values.reduce((best, value) => (sign * module.compare(value, best) > 0 ? value : best)),
  );
}

function offsetProblem(start: number, end: number): string | undefined {
  if (start > end) return 'Start offset is greater than end offset';
  return start < 0 && end >= 0 ? 'Start and end offset have different signs' : undefined;
}

function slice(values: Scalar[], start: number, end = start): Value {
  if (values.length === 0) return null;
  const problem = offsetProblem(start, end);
  if (problem) throw new ValueFailure(JavaException.invalidArgument, problem);
  const origin = start < 0 ? values.length : 0;
  return values.slice(Math.max(origin + start, 0), Math.max(origin + end + 1, 0));
}

function bindSlice({ args }: BoundCall): Kernel {
  const [field, start, end] = args.map((argument) => argument.constant());
  const list =
    start === undefined || (end === undefined && args.length === 3) ? undefined : [start, end].find(Array.isArray);
  if (list) throw invalidArgument(`Cannot parse number [[${list.join(', ')}]]`);
  const problem = field !== null && typeof start === 'number' && typeof end === 'number' && offsetProblem(start, end);
  if (problem) throw invalidArgument(problem);
  return { shape: 'row', modes: ['nullable list', 'single'], run: slice };
}

export const selection: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'mv_count',
    description: 'The number of values in a multivalue.',
    parameters: [WITH_RANGES],
    returns: 'integer',
    valueOrder: 'ignored',
    bind: () => overList((values) => values.length),
  },
  {
    kind: 'scalar',
    name: 'mv_first',
    description: 'The first value of a multivalue.',
    parameters: [WITH_RANGES],
    returns: typeOfFirst,
    valueOrder: 'read',
    bind: () => overList((values: Scalar[]) => values[0]),
  },
  {
    kind: 'scalar',
    name: 'mv_last',
    description: 'The last value of a multivalue.',
    parameters: [WITH_RANGES],
    returns: typeOfFirst,
    valueOrder: 'read',
    bind: () => overList((values: Scalar[]) => values[values.length - 1]),
  },
  {
    kind: 'scalar',
    name: 'mv_max',
    description: 'The greatest value of a multivalue.',
    parameters: [SORTABLE_FIELD],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: (call) => extreme(call, 1),
  },
  {
    kind: 'scalar',
    name: 'mv_min',
    description: 'The least value of a multivalue.',
    parameters: [SORTABLE_FIELD],
    returns: typeOfFirst,
    valueOrder: 'ignored',
    bind: (call) => extreme(call, -1),
  },
  {
    kind: 'scalar',
    name: 'mv_slice',
    description:
      'The values of a multivalue from one offset to another, both included; negative ones count from the end.',
    parameters: [
      ANY_FIELD,
      { name: 'start', types: ['integer'], expects: 'integer', examples: [0, 1, -2] },
      { name: 'end', types: ['integer'], expects: 'integer', optional: true, examples: [1, 2, -1] },
    ],
    returns: typeOfFirst,
    valueOrder: 'read',
    bind: bindSlice,
  },
];
