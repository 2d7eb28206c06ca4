/** What runs, and is silently wrong. */
export const WARNINGS = [
  'array-comparison',
  'negation-drops-missing',
  'never-true',
  'like-percent',
  'stats-after-limit',
  'known-bug',
  'misspelt-field',
  'mismatched-type',
] as const;

export type WarningName = (typeof WARNINGS)[number];
