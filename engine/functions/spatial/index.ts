import type { FunctionDefinition } from '../definition.ts';
import { measures } from './measures.ts';
import { properties } from './properties.ts';
import { relations } from './relations.ts';

export { Bounds } from './bounds.ts';
export { GEOMETRY, POINT, readPoint } from './parameters.ts';
export { geometriesIntersect } from './relate.ts';
export { spaceOf } from './space.ts';

const UNSUPPORTED = {
  st_buffer: 'The area within a distance of a geometry.',
  st_difference: 'What the first geometry covers and the second does not.',
  st_intersection: 'What both of two geometries cover.',
  st_symdifference: 'What just one of two geometries covers.',
  st_union: 'What either of two geometries covers.',
  st_simplify: 'A geometry with fewer vertices.',
  st_simplifypreservetopology: 'A geometry with fewer vertices and the same topology.',
  st_geohash: 'The geohash cell of a point.',
  st_geohex: 'The H3 cell of a point.',
  st_geotile: 'The map tile of a point.',
};

export const spatialFamily: readonly FunctionDefinition[] = [
  ...relations,
  ...measures,
  ...properties,
  ...Object.entries(UNSUPPORTED).map(
    ([name, description]) => ({ kind: 'unsupported', since: '9.2', name, description }) as const,
  ),
];
