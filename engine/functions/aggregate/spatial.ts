import type { Block } from '../../columns/index.ts';
import { ValueFailure } from '../../common/index.ts';
import { printWkt, readWkt, type Position } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall } from '../definition.ts';
import { Bounds, GEOMETRY, POINT, readPoint, spaceOf, verticesOf } from '../spatial/index.ts';
import { groupedValues, resultsOf, type Warn } from './grouped-values.ts';
import { totalsOf } from './totals.ts';

const FLOAT_EPSILON = 2 ** -23;

/** Visits each value with its group. One that fails is left out, with a warning. */
function eachGeometry(
  block: Block,
  rowGroups: Int32Array,
  warn: Warn,
  visit: (wkt: string, group: number) => void,
): void {
  const { length, values, groups } = groupedValues(block, rowGroups);
  for (let i = 0; i < length; i++) {
    try {
      visit(values[i] as string, groups[i]);
    } catch (failure) {
      if (!(failure instanceof ValueFailure)) throw failure;
      warn(failure.javaClass, failure.message);
    }
  }
}

/** The plan decides whether a field is read from the index, where it is rounded, or from the source. Mostly the former. */
function centroid({ type, args }: BoundCall, warn: Warn): Accumulator {
  const space = spaceOf(type);
  const isField = args[0].form === 'field';
  const axes = [totalsOf('double'), totalsOf('double')];
  let largest = 0;
  return {
    add([block], rowGroups, groupCount) {
      const points: Position[] = [];
      const pointGroups: number[] = [];
      eachGeometry(block, rowGroups, warn, (wkt, group) => {
        const point = readPoint(wkt);
        points.push(isField ? space.snap(point) : point);
        pointGroups.push(group);
        largest = Math.max(largest, Math.abs(point[0]), Math.abs(point[1]));
      });
      const groups = Int32Array.from(pointGroups);
      axes.forEach((totals, axis) =>
        totals.add({ length: points.length, values: points.map((point) => point[axis]), groups }, groupCount),
      );
    },
    finish: (groupCount) =>
      resultsOf(type, groupCount, (group) => {
        const count = axes[0].count(group);
        if (count === 0) return null;
        return printWkt({ kind: 'point', coordinates: axes.map((totals) => Number(totals.sum(group)) / count) });
      }),
    // Positions that cancel each other leave their rounding behind.
    certainty: () => ({
      precision: 'float',
      absoluteError: largest * (isField && !space.isGeo ? FLOAT_EPSILON : Number.EPSILON),
    }),
  };
}

function extent({ type }: BoundCall, warn: Warn): Accumulator {
  const space = spaceOf(type);
  const all: (Bounds | undefined)[] = [];
  return {
    add([block], rowGroups, groupCount) {
      while (all.length < groupCount) all.push(undefined);
      eachGeometry(block, rowGroups, warn, (wkt, group) => {
        const bounds = (all[group] ??= new Bounds(space));
        for (const position of verticesOf(space, readWkt(wkt))) bounds.add(space.snap(position));
      });
    },
    finish: (groupCount) =>
      resultsOf(type, groupCount, (group) => {
        const box = all.at(group)?.box();
        return box ? printWkt({ kind: 'bbox', ...box }) : null;
      }),
  };
}

export const spatialAggregates: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'st_centroid_agg',
    description: 'The mean position of the points.',
    parameters: [{ ...POINT, name: 'field' }],
    returns: ({ args }) => args[0].type,
    precision: 'float',
    valueOrder: 'ignored',
    bind: centroid,
  },
  {
    kind: 'aggregate',
    name: 'st_extent_agg',
    description: 'The smallest box round the geometries. For shapes, Elasticsearch needs a paid licence.',
    parameters: [{ ...GEOMETRY, name: 'field' }],
    returns: ({ args: [{ type }] }) => (type === 'null' ? type : spaceOf(type).shape),
    valueOrder: 'ignored',
    bind: extent,
  },
];
