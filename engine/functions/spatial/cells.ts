import { illegalArgument, unsupported } from '../../common/index.ts';
import {
  GRID_OF,
  invalidGeometry,
  readWkt,
  type Box,
  type GridType,
  type Path,
  type Value,
} from '../../types/index.ts';
import { conversion, unchanged } from '../conversion/conversion.ts';
import type { BoundCall, FunctionDefinition, Kernel, ScalarFunction } from '../definition.ts';
import { readPoint } from './parameters.ts';

function boxOf(bounds: Value | undefined): Box {
  const geometry = typeof bounds === 'string' ? readWkt(bounds) : undefined;
  if (geometry?.kind === 'bbox') return geometry;
  throw unsupported('the bounds of a grid that are no constant BBOX');
}

/** A cell that only touches the bounds is outside. Bounds whose left edge is right of the other cross the dateline. */
function overlaps([[minX, minY], , [maxX, maxY]]: Path, box: Box): boolean {
  const sides = [box.minX < maxX, box.maxX > minX];
  return box.minY < maxY && box.maxY > minY && (box.minX > box.maxX ? sides.includes(true) : !sides.includes(false));
}

function bindCell(type: GridType, { args }: BoundCall): Kernel {
  const grid = GRID_OF[type];
  const [least, most] = grid.precisions;
  const problemOf = (precision: Value | undefined): string | false =>
    typeof precision === 'number' &&
    (precision < least || precision > most) &&
    `Invalid ${type}_grid precision of ${precision}. Must be between ${least} and ${most}.`;
  const refusal = problemOf(args[1].constant());
  if (refusal) throw illegalArgument(refusal);
  const box = args.length > 2 ? boxOf(args[2].constant()) : undefined;
  return {
    shape: 'row',
    modes: ['list', 'single'],
    run(points: string[], precision: number) {
      const problem = problemOf(precision);
      if (problem) throw invalidGeometry(problem);
      const cells = points.map((point) => grid.cellAt(readPoint(point), precision));
      return box ? cells.filter((cell) => overlaps(grid.outlineOf(cell), box)) : cells;
    },
  };
}

function cellFunction(type: GridType, what: string): ScalarFunction {
  return {
    kind: 'scalar',
    name: `st_${type}`,
    since: '9.2',
    description: `The ${what} of a point, or null if it lies outside the bounds.`,
    parameters: [
      { name: 'geometry', types: ['geo_point'], expects: 'geo_point' },
      { name: 'precision', types: ['integer'], expects: 'integer', examples: [1, 4, 12] },
      { name: 'bounds', types: ['geo_shape'], expects: 'geo_shape', optional: true, constant: true },
    ],
    returns: type,
    bind: (call) => bindCell(type, call),
  };
}

export const cells: readonly FunctionDefinition[] = [
  cellFunction('geohash', 'geohash cell'),
  cellFunction('geotile', 'map tile'),
  {
    kind: 'unsupported',
    name: 'st_geohex',
    since: '9.2',
    description: 'The H3 cell of a point. Needs a paid licence.',
  },
  ...(['geohash', 'geotile', 'geohex'] as const).map((to) =>
    conversion({
      name: `to_${to}`,
      since: '9.2',
      description: `Converts a string or a long to a \`${to}\`.`,
      to,
      from: { long: unchanged },
    }),
  ),
];
