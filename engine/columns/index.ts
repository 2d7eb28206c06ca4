export * from './block.ts';
export * from './block-builder.ts';
export * from './booleans.ts';
export * from './concat.ts';
export * from './longs.ts';
export * from './page.ts';
export * from './vector.ts';
