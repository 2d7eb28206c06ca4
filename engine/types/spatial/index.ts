export { spatialValuesOf } from './document-values.ts';
export { invalidGeometry, positionsOf, ringOf, type Box, type Geometry, type Path, type Position } from './geometry.ts';
export { GRID_OF, gridModules, type GridType } from './grids.ts';
export { spatialModules } from './modules.ts';
export { printWkt } from './print-wkt.ts';
export { readWkt } from './read-wkt.ts';
