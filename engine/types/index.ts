export * from './data-type.ts';
export * from './modules.ts';
export * from './numeric/index.ts';
export * from './spatial/index.ts';
export * from './temporal/index.ts';
export * from './textual/index.ts';
export * from './type-module.ts';
export * from './value.ts';
