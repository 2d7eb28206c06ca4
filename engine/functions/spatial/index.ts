import type { FunctionDefinition } from '../definition.ts';
import { measures } from './measures.ts';
import { relations } from './relations.ts';

export { Bounds, verticesOf } from './bounds.ts';
export { GEOMETRY, POINT, readPoint } from './parameters.ts';
export { geometriesIntersect } from './relate.ts';
export { spaceOf } from './space.ts';

export const spatialFamily: readonly FunctionDefinition[] = [...relations, ...measures];
