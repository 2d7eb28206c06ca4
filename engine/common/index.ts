export * from './answer.ts';
export * from './budget.ts';
export * from './determinacy.ts';
export * from './errors.ts';
export * from './json.ts';
export * from './source.ts';
export * from './suggestions.ts';
export * from './utf8-text.ts';
