import { illegalArgument } from '../../common/index.ts';
import { isList, printWkt, readWkt, type Box } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { envelopeOf } from './bounds.ts';
import { GEOMETRY, pairOf, POINT, readPoint } from './parameters.ts';
import { spaceOf } from './space.ts';

function ordinate(name: string, description: string, axis: number): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description,
    parameters: [POINT],
    returns: 'double',
    bind: () => ({ shape: 'each', run: (wkt: string) => readPoint(wkt)[axis] }),
  };
}

function edge(name: string, description: string, which: keyof Box): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    since: '8.18',
    description,
    parameters: [{ ...GEOMETRY, name: 'point' }],
    returns: 'double',
    bind: ({ args }) => ({
      shape: 'each',
      run: (wkt: string) => envelopeOf(spaceOf(args[0].type), readWkt(wkt))[which],
    }),
  };
}

function bindEnvelope({ type }: BoundCall): Kernel {
  return {
    shape: 'each',
    run(wkt: string): string {
      const geometry = readWkt(wkt);
      return geometry.kind === 'point' ? wkt : printWkt({ kind: 'bbox', ...envelopeOf(spaceOf(type), geometry) });
    },
  };
}

function bindDistance({ args }: BoundCall): Kernel {
  const space = spaceOf(args[0].type);
  const constants = args.map((argument) => argument.constant());
  if (constants.includes(undefined) && constants.some((value) => value !== undefined && isList(value))) {
    throw illegalArgument('Unsupported geometry type for ST_DISTANCE: GEOMETRYCOLLECTION');
  }
  return {
    shape: 'row',
    modes: ['list'],
    run(first: string[], second: string[]): number {
      const others = second.map(readPoint);
      let least = Infinity;
      for (const point of first.map(readPoint))
        for (const other of others) least = Math.min(least, space.distance(point, other));
      return least;
    },
  };
}

export const measures: readonly ScalarFunction[] = [
  ordinate('st_x', 'The x coordinate or longitude of a point.', 0),
  ordinate('st_y', 'The y coordinate or latitude of a point.', 1),
  edge('st_xmin', 'The left or western edge of the envelope of a geometry.', 'minX'),
  edge('st_xmax', 'The right or eastern edge of the envelope of a geometry.', 'maxX'),
  edge('st_ymin', 'The least y coordinate or latitude of a geometry.', 'minY'),
  edge('st_ymax', 'The greatest y coordinate or latitude of a geometry.', 'maxY'),
  {
    kind: 'scalar',
    name: 'st_envelope',
    since: '8.18',
    description: 'The smallest box round a geometry.',
    parameters: [GEOMETRY],
    returns: ({ args: [{ type }] }) => (type === 'null' ? type : spaceOf(type).shape),
    bind: bindEnvelope,
  },
  {
    kind: 'scalar',
    name: 'st_distance',
    description: 'The distance between two points, in metres on the globe. Of multivalues, the least.',
    ...pairOf(POINT),
    returns: 'double',
    precision: 'float',
    valueOrder: 'ignored',
    bind: bindDistance,
  },
];
