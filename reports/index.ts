export type * from './result.ts';
export * from './summary.ts';
export * from './terminal.ts';
export { printable, shellCommand } from './text.ts';
export * from './write-reports.ts';
