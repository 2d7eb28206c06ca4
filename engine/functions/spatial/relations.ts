import { illegalArgument, ValueFailure } from '../../common/index.ts';
import { GRID_OF, GRIDS, readWkt, toList, type Geometry, type GridType, type Scalar } from '../../types/index.ts';
import { type BoundCall, type CallSite, type Kernel, type ScalarFunction } from '../definition.ts';
import { wrongType } from '../type-check.ts';
import { GEOMETRY, pairOf, readPoint } from './parameters.ts';
import { queryParts, subjectParts } from './parts.ts';
import { contains, disjoint, intersects, within, type Relation } from './relate.ts';
import { spaceOf } from './space.ts';

/** A multivalue is taken as one collection. */
function collect(values: readonly Scalar[]): Geometry {
  return { kind: 'geometrycollection', members: values.map((value) => readWkt(value as string)) };
}

/** A constant that cannot be related fails the query, where a row would give a warning. */
function ofConstant<T>(prepare: () => T): T {
  try {
    return prepare();
  } catch (failure) {
    throw failure instanceof ValueFailure ? illegalArgument(failure.message) : failure;
  }
}

/** The first argument is the subject, unless it alone is constant: then the two change places. */
function bindRelation({ args }: BoundCall, relation: Relation, converse: Relation): Kernel {
  const space = spaceOf(args[0].type);
  const [first, second] = args.map((argument) => argument.constant());
  const constant = second ?? first;
  const kernel = (run: (first: string[], second: string[]) => boolean): Kernel => ({
    shape: 'row',
    modes: ['list'],
    run,
  });
  if (constant === undefined) {
    return kernel((a, b) => relation(subjectParts(space, collect(a)), queryParts(space, collect(b))));
  }
  const subject = first && second ? ofConstant(() => subjectParts(space, collect(toList(first)))) : undefined;
  const query = ofConstant(() => queryParts(space, collect(toList(constant))));
  if (second === undefined) return kernel((_, b) => converse(subjectParts(space, collect(b)), query));
  return kernel((a) => relation(subject ?? subjectParts(space, collect(a)), query));
}

function define(name: string, description: string, relation: Relation, converse = relation): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description,
    ...pairOf(GEOMETRY),
    returns: 'boolean',
    valueOrder: 'ignored',
    bind: (call) => bindRelation(call, relation, converse),
  };
}

/** A point intersects the cell of a grid that it falls into. */
function withCells(definition: ScalarFunction, isIntersects: boolean): ScalarFunction {
  const cellAt = ({ args }: CallSite): number => args.findIndex(({ type }) => GRIDS.includes(type));
  return {
    ...definition,
    parameters: definition.parameters.map((parameter) => ({ ...parameter, types: [...parameter.types, ...GRIDS] })),
    check(call) {
      const other = 1 - cellAt(call);
      if (other > 1) return definition.check?.(call);
      return ['geo_point', 'null'].includes(call.args[other].type) ? undefined : wrongType(call, other, 'geo_point');
    },
    bind(call) {
      const at = cellAt(call);
      if (at < 0) return definition.bind(call);
      const grid = GRID_OF[call.args[at].type as GridType];
      const holds = (cell: bigint, point: Scalar): boolean =>
        grid.cellAt(readPoint(point as string), grid.precisionOf(cell)) === cell;
      const run = (...sides: Scalar[][]): boolean =>
        sides[at].some((cell) => sides[1 - at].some((point) => holds(cell as bigint, point))) === isIntersects;
      return { shape: 'row', modes: ['list'], run };
    },
  };
}

export const relations: readonly ScalarFunction[] = [
  withCells(define('st_intersects', 'Whether two geometries have a point in common.', intersects), true),
  withCells(define('st_disjoint', 'Whether two geometries have no point in common.', disjoint), false),
  define('st_contains', 'Whether the first geometry contains the second.', contains, within),
  define('st_within', 'Whether the first geometry lies within the second.', within, contains),
];
