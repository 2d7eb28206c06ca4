import { compileLuceneRegexp, compileWildcard } from '../../patterns/index.ts';
import { text, type Definition } from './define.ts';

/** One of Lucene's queries, and how a pattern of EQL is written for it. */
export interface PatternKind {
  readonly query: 'wildcard' | 'regexp';
  readonly ignoresCase: boolean;
  readonly translate: (pattern: string) => string;
}

export const literally = (value: string): string => value.replace(/[\\*?]/g, '\\$&');

/** EQL has no way to escape a wildcard: a backslash stands for itself. */
const WILDCARD = { query: 'wildcard', translate: (pattern: string) => pattern.replaceAll('\\', '\\\\') } as const;
const REGEXP = { query: 'regexp', translate: (pattern: string) => pattern } as const;

/** The operators and functions that test their first argument against constant patterns. */
export const PATTERN_KINDS: ReadonlyMap<string, PatternKind> = new Map<string, PatternKind>([
  [':', { ...WILDCARD, ignoresCase: true }],
  ['like', { ...WILDCARD, ignoresCase: false }],
  ['like~', { ...WILDCARD, ignoresCase: true }],
  ['wildcard', { ...WILDCARD, ignoresCase: false }],
  ['wildcard~', { ...WILDCARD, ignoresCase: true }],
  ['regex', { ...REGEXP, ignoresCase: false }],
  ['regex~', { ...REGEXP, ignoresCase: true }],
  ['match', { ...REGEXP, ignoresCase: false }],
  ['match~', { ...REGEXP, ignoresCase: true }],
  ['in~', { query: 'wildcard', translate: literally, ignoresCase: true }],
]);

export const patternFunctions = [...PATTERN_KINDS].map(([name, { query, ignoresCase, translate }]): Definition => ({
  name,
  description: 'Whether a string fits any of the patterns.',
  parameters: [text('source'), { ...text('pattern'), variadic: true, constant: true }],
  returns: 'boolean',
  bind({ args, budget }) {
    const compile = query === 'wildcard' ? compileWildcard : compileLuceneRegexp;
    const matchers = args
      .slice(1)
      .map((pattern) =>
        compile(translate(String(pattern.constant())), { caseInsensitive: ignoresCase }).finish(budget),
      );
    return { shape: 'row', run: (source: string) => matchers.some((matches) => matches(source)) };
  },
}));
