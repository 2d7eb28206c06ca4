export type * as ast from './ast.ts';
export { numberOf } from './build/literals.ts';
export { parseQuery, type ParseOptions } from './parse-query.ts';
export { printCommand, printQuery } from './print/commands.ts';
export { printExpression, quoteName, quoteString } from './print/expressions.ts';
export { MAX_EXPRESSION_DEPTH, MAX_QUERY_LENGTH } from './read/limits.ts';
export { isSyntaxErrorText } from './read/syntax-error.ts';
export * from './walk.ts';
export { withExpressions } from './with-expressions.ts';
