export type { Finding } from './findings/findings.ts';
export { FINDINGS_FOLDER, withEvidence } from './findings/shown.ts';
export { writeFindings } from './findings/write-findings.ts';
export { fuzz, type FuzzRun } from './fuzz.ts';
export type { FuzzOptions, Progress } from './options.ts';
export { formatOverview } from './overview.ts';
export { shrinkRun } from './shrink/shrink-run.ts';
export { shrinkList } from './shrink/subsets.ts';
export type { Statistics } from './statistics.ts';
