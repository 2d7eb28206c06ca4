import { JavaException, ValueFailure } from '../../common/index.ts';
import { printDouble } from '../numeric/index.ts';

/** `x, y`, and `z` where there is one. For geo types, x is the longitude. */
export type Position = readonly number[];
export type Path = readonly Position[];

export interface Box {
  readonly minX: number;
  readonly maxX: number;
  readonly minY: number;
  readonly maxY: number;
}

/** An empty geometry has no coordinates. A polygon's first ring is its shell, the others are holes. */
export type Geometry =
  | { readonly kind: 'point'; readonly coordinates: Position }
  | { readonly kind: 'multipoint' | 'linestring'; readonly coordinates: Path }
  | { readonly kind: 'multilinestring' | 'polygon'; readonly coordinates: readonly Path[] }
  | { readonly kind: 'multipolygon'; readonly coordinates: readonly (readonly Path[])[] }
  | { readonly kind: 'geometrycollection'; readonly members: readonly Geometry[] }
  | { readonly kind: 'circle'; readonly coordinates: Position; readonly radius: number }
  | ({ readonly kind: 'bbox' } & Box);

export function invalidGeometry(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** A box as a closed ring, anticlockwise from its lower left corner. */
export function ringOf({ minX, maxX, minY, maxY }: Box): Path {
  return [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
    [minX, minY],
  ];
}

/** Every vertex. A box counts as two opposite corners, a circle as its centre. */
export function positionsOf(geometry: Geometry): Path {
  switch (geometry.kind) {
    case 'point':
    case 'circle':
      return geometry.coordinates.length === 0 ? [] : [geometry.coordinates];
    case 'multipoint':
    case 'linestring':
      return geometry.coordinates;
    case 'multilinestring':
    case 'polygon':
      return geometry.coordinates.flat();
    case 'multipolygon':
      return geometry.coordinates.flat(2);
    case 'geometrycollection':
      return geometry.members.flatMap(positionsOf);
    case 'bbox':
      return [
        [geometry.minX, geometry.minY],
        [geometry.maxX, geometry.maxY],
      ];
  }
}

export function checkedLine(path: Path): Path {
  if (path.length < 2) throw invalidGeometry('at least two points in the line is required');
  return path;
}

export function checkedRing(path: Path): Path {
  const last = checkedLine(path).length - 1;
  if (path[0].every((ordinate, axis) => ordinate === path[last][axis])) return path;
  const ends = path[0].map((ordinate, axis) => {
    const name = 'xyz'[axis];
    return `${name}[0]=${printDouble(ordinate)} ${name}[${last}]=${printDouble(path[last][axis])}`;
  });
  throw invalidGeometry(
    `first and last points of the linear ring must be the same (it must close itself): ${ends.join(' ')}`,
  );
}

export function checkedPolygon(rings: readonly Path[]): readonly Path[] {
  for (const ring of rings) {
    if (ring[0].length !== rings[0][0].length) {
      throw invalidGeometry('holes must have the same number of dimensions as the polygon');
    }
    if (ring.length < 4) throw invalidGeometry('at least 4 polygon points required');
  }
  return rings;
}

export function checkedBox(box: Box): Geometry {
  if (box.maxY < box.minY) throw invalidGeometry('max y cannot be less than min y');
  return { kind: 'bbox', ...box };
}

/** Members of a collection must all have an altitude, or none may. An empty member has none. */
export function checkedMembers<T>(
  members: readonly T[],
  firstPosition: (member: T) => Position | undefined,
): readonly T[] {
  const dimensions = new Set(members.map((member) => firstPosition(member)?.length ?? 2));
  if (dimensions.size > 1) {
    throw invalidGeometry('all elements of the collection should have the same number of dimension');
  }
  return members;
}

export function checkGeographic(geometry: Geometry): void {
  for (const [longitude, latitude] of positionsOf(geometry)) {
    if (!(Math.abs(latitude) <= 90)) {
      throw invalidGeometry(`invalid latitude ${printDouble(latitude)}; must be between -90.0 and 90.0`);
    }
    if (!(Math.abs(longitude) <= 180)) {
      throw invalidGeometry(`invalid longitude ${printDouble(longitude)}; must be between -180.0 and 180.0`);
    }
  }
}
