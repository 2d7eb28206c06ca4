// Elasticsearch relates a subject, which it takes apart as it would to index it, to a query, which it takes as it is.
// The two are checked and rounded by different rules.
import {
  ringOf,
  invalidGeometry,
  printDouble,
  type Box,
  type Geometry,
  type Path,
  type Position,
} from '../../types/index.ts';
import { checkedRings } from './checked-rings.ts';
import { splitBox, splitPolygon, unwrapPolygon } from './dateline.ts';
import { simpleGeometries, type Simple } from './simple-geometries.ts';
import { snapFloat, type Space } from './space.ts';

/** A connected piece of a geometry. `path` is its one position, its line, or its shell. */
export interface Part {
  readonly kind: 'point' | 'line' | 'area';
  readonly path: Path;
  readonly holes: readonly Path[];
}

export type QueryPart = Part | { readonly kind: 'circle'; readonly covers: (point: Position) => boolean };

function part(space: Space, kind: Part['kind'], ...paths: Path[]): Part {
  const [path, ...holes] = paths.map((positions) => positions.map(space.snap));
  return { kind, path, holes };
}

function boxesOf(space: Space, box: Box): Box[] {
  return space.isGeo ? splitBox(box) : [box];
}

/** On the globe, a box without width or height is indexed as a line or a point. */
function subjectBox(space: Space, box: Box): Part {
  const area = part(space, 'area', ringOf(box));
  if (!space.isGeo) checkedRings([area.path]);
  const [low, , high] = area.path;
  const flatAxes = low.filter((ordinate, axis) => ordinate === high[axis]).length;
  if (flatAxes === 0) return area;
  return flatAxes === 1 ? { ...area, kind: 'line', path: [low, high] } : { ...area, kind: 'point', path: [low] };
}

function polygonParts(space: Space, rings: readonly Path[], prepare = (given: readonly Path[]) => given): Part[] {
  const whole = prepare(space.isGeo ? unwrapPolygon(rings) : rings.map((ring) => ring.map(space.snap)));
  return (space.isGeo ? splitPolygon(whole) : [whole]).map((piece) => part(space, 'area', ...piece));
}

function subjectPartsOf(space: Space, geometry: Simple): Part[] {
  switch (geometry.kind) {
    case 'point':
      return [part(space, 'point', [geometry.coordinates])];
    case 'linestring':
      if (geometry.coordinates.length === 0) throw invalidGeometry('at least 2 line points required');
      return [part(space, 'line', geometry.coordinates)];
    case 'polygon':
      if (geometry.coordinates.length === 0) throw invalidGeometry('at least 4 polygon points required');
      return polygonParts(space, geometry.coordinates, checkedRings);
    case 'bbox':
      return boxesOf(space, geometry).map((box) => subjectBox(space, box));
    case 'circle':
      throw invalidGeometry('CIRCLE geometry is not supported');
  }
}

/** Throws a ValueFailure. An empty collection fails on its centroid, which is not a number. */
export function subjectParts(space: Space, geometry: Geometry): Part[] {
  const parts = simpleGeometries(geometry).flatMap((simple) => subjectPartsOf(space, simple));
  if (parts.length > 0) return parts;
  if (!space.isGeo) snapFloat(NaN);
  throw invalidGeometry('invalid longitude NaN; must be between -180.0 and 180.0');
}

function queryPartsOf(space: Space, geometry: Simple): QueryPart[] {
  if (geometry.kind === 'bbox') {
    const { minX, maxX } = geometry;
    if (!space.isGeo && minX > maxX) {
      throw invalidGeometry(`minX must be lower than maxX, got ${printDouble(minX)} > ${printDouble(maxX)}`);
    }
    return boxesOf(space, geometry).map((box) => part(space, 'area', ringOf(box)));
  }
  if (geometry.coordinates.length === 0) return [];
  if (geometry.kind === 'polygon') return polygonParts(space, geometry.coordinates);
  if (geometry.kind !== 'circle') return subjectPartsOf(space, geometry);
  const centre = space.snap(geometry.coordinates);
  return [{ kind: 'circle', covers: (point) => space.distance(centre, point) <= geometry.radius }];
}

/** Throws a ValueFailure. */
export function queryParts(space: Space, geometry: Geometry): QueryPart[] {
  const parts = simpleGeometries(geometry).flatMap((simple) => queryPartsOf(space, simple));
  if (parts.length === 0) throw invalidGeometry('geometries must not be empty');
  return parts;
}
