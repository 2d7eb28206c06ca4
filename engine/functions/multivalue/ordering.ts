import { illegalArgument, type Problem } from '../../common/index.ts';
import { STRINGS, typeModule, type DataType, type Scalar } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { directionOf, overList, printOrder, refusal, typeOfFirst } from './call.ts';
import { ANY_FIELD, SORTABLE_FIELD } from './selection.ts';

function orderProblem(call: BoundCall): string | undefined {
  if (call.args.length === 1) return undefined;
  const [field, order] = call.args.map((argument) => argument.constant());
  if (field === null || order === null || directionOf(order)) return undefined;
  if (order === undefined) return refusal(call, 1, 'must be a constant');
  const given = printOrder(order as string | readonly string[]);
  return `Invalid order value in [${call.source.text}], expected one of [ASC, DESC] but got [${given}]`;
}

/** A call on constants is computed before it is verified, and so fails with another type of error. */
function validateSort(call: BoundCall): readonly Problem[] {
  const message = orderProblem(call);
  if (message === undefined) return [];
  if (call.args.every((argument) => argument.constant() !== undefined)) throw illegalArgument(message);
  return [{ source: call.args[1].source, message }];
}

function bindSort({ type, args }: BoundCall): Kernel {
  const module = typeModule(type);
  const direction = directionOf(args.at(1)?.constant()) ?? 1;
  return {
    shape: 'row',
    modes: ['list', 'single'],
    run: (values: Scalar[]) => values.sort((a, b) => direction * module.compare(a, b)),
  };
}

/** From how many values on Elasticsearch removes duplicates by sorting. Shorter lists keep their order. */
function sortingThreshold(type: DataType): number {
  if (type === 'boolean') return 0;
  if (type === 'double') return 110;
  return typeModule(type).storage === 'boxed' ? 20 : 300;
}

function bindDedupe({ type, args }: BoundCall): Kernel {
  const module = typeModule(type);
  const threshold = sortingThreshold(type);
  const isConstant = args[0].constant() !== undefined;
  return overList((values: Scalar[]) => {
    // 0 and -0 are duplicates here, though not for STATS. The first one stays.
    const seen = new Set<Scalar>();
    const distinct = values.filter((value) => !seen.has(value) && seen.add(value));
    const keepsOrder = values.length < threshold || (isConstant && distinct.length === values.length);
    return keepsOrder ? distinct : distinct.sort((a, b) => module.compare(a, b));
  });
}

export const ordering: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    name: 'mv_sort',
    description: 'The values of a multivalue in ascending or descending order.',
    parameters: [
      SORTABLE_FIELD,
      { name: 'order', types: STRINGS, expects: 'string', optional: true, constant: true, examples: ['ASC', 'DESC'] },
    ],
    returns: typeOfFirst,
    validate: validateSort,
    valueOrder: 'ignored',
    bind: bindSort,
  },
  {
    kind: 'scalar',
    name: 'mv_dedupe',
    description: 'A multivalue without its duplicates.',
    parameters: [ANY_FIELD],
    returns: typeOfFirst,
    valueOrder: 'freed',
    bind: bindDedupe,
  },
];
