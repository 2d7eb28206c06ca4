export * from './compile.ts';
export * from './context.ts';
export * from './expression.ts';
export * from './nudge.ts';
export * from './warnings.ts';
export { forgiving } from './forgiving.ts';
