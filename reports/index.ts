export * from './annotations.ts';
export type { Baseline } from './baseline/baseline.ts';
export * from './baseline/baseline-file.ts';
export { holdAgainst } from './baseline/hold.ts';
export { updatedBaseline } from './baseline/update.ts';
export { wrongAnswersSentence } from './causes/assessment.ts';
export * from './html/diff.ts';
export { DIFF_SCRIPT } from './html/diff-script.ts';
export { PAGE_STYLES, REPORT_STYLES } from './html/styles.ts';
export { sentenceOfBug, wrongSidesOf } from './known.ts';
export * from './markup.ts';
export * from './merge.ts';
export { formatProblems } from './problems.ts';
export {
  closingLine,
  executedNothing,
  failingOnKnown,
  hasFailed,
  reportOf,
  type Report,
  type ReportedResult,
} from './report.ts';
export type * from './result.ts';
export * from './shape.ts';
export * from './summary.ts';
export * from './terminal.ts';
export * from './terminal-report.ts';
export { commandLine, plural, printable, shellCommand, sideLabel, titleOf, truncate } from './text.ts';
export * from './width.ts';
export * from './write-reports.ts';
