import { ElasticsearchError, parsingError } from '../../common/index.ts';
import {
  compileInTurns,
  compileLuceneRegexp,
  TOO_COMPLEX,
  compileWildcard,
  type Compilation,
  type Matcher,
} from '../../patterns/index.ts';
import { STRINGS } from '../../types/index.ts';
import type { BoundCall, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters } from '../type-check.ts';

/** Elasticsearch reports a bad pattern only after the query has passed verification, and calls LIKE an RLIKE then. */
export function matchersOf({ source, args, budget }: BoundCall, compile: (pattern: string) => Compilation): Matcher[] {
  const patterns = args.slice(1).map((pattern) => String(pattern.constant()));
  return patterns.map((pattern) => {
    try {
      return compileInTurns(budget, `${compile === compileWildcard} ${pattern}`, () => compile(pattern));
    } catch (error) {
      if (!(error instanceof ElasticsearchError) || error.status !== 400) throw error;
      const blamed = error.type === TOO_COMPLEX && patterns.length > 1 ? `("${patterns.join('", "')}")` : pattern;
      throw parsingError(source, `Invalid regex pattern for RLIKE [${blamed}]: [${error.message}]`);
    }
  });
}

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
  compile: (pattern: string) => Compilation,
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
    validate(call) {
      matchersOf(call, compile);
      return [];
    },
    bind: (call) => kernelOf(matchersOf(call, compile)),
  };
}

export const like = patternOperator(
  'like',
  'Tests a string against patterns in which `*` stands for any text and `?` for one character.',
  compileWildcard,
  ['a*', '*e*', '?', '*a?', '*', '', '\\*'],
);

export const rlike = patternOperator(
  'rlike',
  "Tests a whole string against a regular expression in Lucene's dialect.",
  compileLuceneRegexp,
  ['a.*', '[a-m]+', '.{2,4}', '~(.*e.*)', '.*a.*&.*b.*', '<1-20>', '\\d+|\\w', '.*'],
);
