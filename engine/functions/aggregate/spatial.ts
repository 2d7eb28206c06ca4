import { dialectHas } from '../../dialect/index.ts';
import type { Block } from '../../columns/index.ts';
import { unsupported, ValueFailure, type Problem } from '../../common/index.ts';
import { printWkt, type Position } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall } from '../definition.ts';
import { Bounds, GEOMETRY, POINT, readPoint, spaceOf } from '../spatial/index.ts';
import { checkParameters } from '../type-check.ts';
import { groupedValues, resultsOf, type Warn } from './grouped-values.ts';
import { totalsOf } from './totals.ts';

const FLOAT_EPSILON = 2 ** -23;

/** Visits each point with its group. A value that is no point is left out, with a warning. */
function eachPoint(
  block: Block,
  rowGroups: Int32Array,
  warn: Warn,
  visit: (point: Position, group: number) => void,
): void {
  const { length, values, groups } = groupedValues(block, rowGroups);
  for (let i = 0; i < length; i++) {
    try {
      visit(readPoint(values[i] as string), groups[i]);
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
      eachPoint(block, rowGroups, warn, (point, group) => {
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
      eachPoint(block, rowGroups, warn, (point, group) => (all[group] ??= new Bounds(space)).add(space.snap(point)));
    },
    finish: (groupCount) =>
      resultsOf(type, groupCount, (group) => {
        const box = all.at(group)?.box();
        return box ? printWkt({ kind: 'bbox', ...box }) : null;
      }),
  };
}

/** The engine answers as a node with the basic licence does. */
function validateLicence({ source, args: [{ type }] }: BoundCall): Problem[] {
  return type === spaceOf(type).shape
    ? [{ source, message: `current license is non-compliant for [${source.text}]` }]
    : [];
}

export const spatialAggregates: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'st_centroid_agg',
    description: 'The mean position of the points.',
    parameters: [{ ...POINT, name: 'field' }],
    check(call) {
      const isShape = call.args[0].type.endsWith('_shape') && dialectHas(call.dialect, 'centroid_of_shapes');
      if (isShape) throw unsupported('ST_CENTROID_AGG of shapes');
      return checkParameters(call, [POINT]);
    },
    returns: ({ args }) => args[0].type,
    precision: 'float',
    valueOrder: 'ignored',
    bind: centroid,
  },
  {
    kind: 'aggregate',
    name: 'st_extent_agg',
    since: '8.18',
    description: 'The smallest box round the points. Shapes need a paid licence, and are refused.',
    parameters: [{ ...GEOMETRY, name: 'field' }],
    returns: ({ args: [{ type }] }) => (type === 'null' ? type : spaceOf(type).shape),
    valueOrder: 'ignored',
    validate: validateLicence,
    bind: extent,
  },
];
