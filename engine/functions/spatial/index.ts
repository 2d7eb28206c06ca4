import type { FunctionDefinition } from '../definition.ts';
import { building } from './building.ts';
import { cells } from './cells.ts';
import { measures } from './measures.ts';
import { properties } from './properties.ts';
import { relations } from './relations.ts';

export { Bounds } from './bounds.ts';
export { GEOMETRY, POINT, readPoint } from './parameters.ts';
export { geometriesIntersect } from './relate.ts';
export { spaceOf } from './space.ts';

export const spatialFamily: readonly FunctionDefinition[] = [
  ...relations,
  ...measures,
  ...properties,
  ...building,
  ...cells,
];
