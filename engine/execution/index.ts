export { loadField } from './load-field.ts';
export * from './query.ts';
export { pick, rowRange, spread } from './rows.ts';
export { PAGE_ROWS } from './run.ts';
