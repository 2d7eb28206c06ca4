// Elasticsearch's own limits. They also keep every walk over the tree within the stack.
export const MAX_QUERY_LENGTH = 1_000_000;
export const MAX_EXPRESSION_DEPTH = 300;
export const MAX_QUERY_DEPTH = 500;

export const expressionTooDeep = `ES|QL statement exceeded the maximum expression depth allowed (${MAX_EXPRESSION_DEPTH})`;
