import { luceneRegexpMatcher, wildcardMatcher, type Matcher } from '../../patterns/index.ts';
import { STRINGS } from '../../types/index.ts';
import type { Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';

function kernelOf(matchers: readonly Matcher[]): Kernel {
  if (matchers.length > 1) return { shape: 'row', run: (text: string) => matchers.some((matches) => matches(text)) };
  const [matches] = matchers;
  if (!matches.matchesAll) return { shape: 'row', run: matches };
  // Elasticsearch reads a lone pattern that fits every string as IS NOT NULL: false for null, true for a multivalue.
  return { shape: 'row', modes: ['nullable list'], run: (values: string[]) => values.length > 0 };
}

function patternOperator(
  name: string,
  description: string,
  matcherOf: (pattern: string) => Matcher,
  examples: readonly string[],
): ScalarFunction {
  const parameters: Parameter[] = [
    { name: 'string', types: STRINGS, expects: 'string' },
    { name: 'pattern', types: ['keyword'], expects: 'string', variadic: true, constant: true, examples },
  ];
  return {
    kind: 'operator',
    name,
    description,
    parameters,
    check: (call) => checkParameters(call, parameters, false),
    returns: 'boolean',
    seesNulls: true,
    bind: ({ args }) => kernelOf(args.slice(1).map((pattern) => matcherOf(String(pattern.constant())))),
  };
}

export const like = patternOperator(
  'like',
  'Tests a string against patterns in which `*` stands for any text and `?` for one character.',
  wildcardMatcher,
  ['a*', '*e*', '?', '*a?', '*', '', '\\*'],
);

export const rlike = patternOperator(
  'rlike',
  "Tests a whole string against a regular expression in Lucene's dialect.",
  luceneRegexpMatcher,
  ['a.*', '[a-m]+', '.{2,4}', '~(.*e.*)', '.*a.*&.*b.*', '<1-20>', '\\d+|\\w', '.*'],
);
