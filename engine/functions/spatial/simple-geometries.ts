import type { Geometry, Path } from '../../types/index.ts';

export type Simple =
  | Extract<Geometry, { kind: 'point' | 'circle' | 'bbox' }>
  | { readonly kind: 'linestring'; readonly coordinates: Path }
  | { readonly kind: 'polygon'; readonly coordinates: readonly Path[] };

/** The members of a collection of any kind, at any depth. */
export function simpleGeometries(geometry: Geometry): Simple[] {
  switch (geometry.kind) {
    case 'geometrycollection':
      return geometry.members.flatMap(simpleGeometries);
    case 'multipoint':
      return geometry.coordinates.map((coordinates) => ({ kind: 'point', coordinates }));
    case 'multilinestring':
      return geometry.coordinates.map((coordinates) => ({ kind: 'linestring', coordinates }));
    case 'multipolygon':
      return geometry.coordinates.map((coordinates) => ({ kind: 'polygon', coordinates }));
    default:
      return [geometry as Simple];
  }
}
