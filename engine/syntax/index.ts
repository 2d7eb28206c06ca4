export type * as ast from './ast.ts';
export { parseQuery, type ParseOptions } from './parse-query.ts';
export { isSyntaxErrorText } from './read/syntax-error.ts';
export * from './walk.ts';
