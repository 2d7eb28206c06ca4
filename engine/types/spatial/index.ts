export { spatialValuesOf } from './document-values.ts';
export { spatialModules } from './modules.ts';
