// What the other folders may use. The package's users get `public.ts`.
export { diagnose, NO_SCHEMA, type Findings } from './analysis/index.ts';
export { newContext } from './evaluation/index.ts';
export * from './imitation/index.ts';
export * from './columns/index.ts';
export * from './common/index.ts';
export * from './dialect/index.ts';
export * from './determinacy/index.ts';
export * from './engine.ts';
export { diagnoseEql, parseEql, type eql, type EqlDiagnosis } from './eql/index.ts';
export * from './execution/index.ts';
export * from './functions/index.ts';
export * from './patterns/index.ts';
export * from './rest/index.ts';
export * from './search/index.ts';
export {
  declaredIndex,
  normalizerOf,
  type Catalog,
  type EnrichView,
  type FieldView,
  type IndexView,
  type MetadataField,
} from './store/index.ts';
export * from './syntax/index.ts';
export * from './types/index.ts';
