import { ElasticsearchError, ValueFailure, type Budget } from '../../common/index.ts';
import { javaReplacer, PATTERN_SYNTAX } from '../../patterns/index.ts';
import { STRINGS } from '../../types/index.ts';
import type { BoundCall, ScalarFunction } from '../definition.ts';

function replaceByRow(text: string, pattern: string, template: string, budget: Budget): string {
  try {
    return javaReplacer(pattern)(text, template, budget);
  } catch (error) {
    if (!(error instanceof ElasticsearchError) || error.type !== PATTERN_SYNTAX) throw error;
    throw new ValueFailure('java.util.regex.PatternSyntaxException', error.message);
  }
}

/** A bad pattern fails the query if it is a constant, and only its row if it is not. */
function replacerFor({ args, budget }: BoundCall): (text: string, pattern: string, template: string) => string {
  const pattern = args[1].constant();
  if (typeof pattern !== 'string') return (text, given, template) => replaceByRow(text, given, template, budget);
  const replacer = javaReplacer(pattern);
  return (text, _, template) => replacer(text, template, budget);
}

export const replace: ScalarFunction = {
  kind: 'scalar',
  name: 'replace',
  description: 'Replaces each match of a Java regular expression; `$1` in the replacement stands for a group.',
  parameters: [
    { name: 'string', types: STRINGS, expects: 'string' },
    { name: 'regex', types: STRINGS, expects: 'string', examples: ['a', '[aeiou]+', '^.', '\\s+', '(?i)E', '(.)\\1'] },
    { name: 'replacement', types: STRINGS, expects: 'string', examples: ['', '-', '<$0>', '\\$'] },
  ],
  returns: 'keyword',
  bind: (call) => ({ shape: 'row', backtracks: true, run: replacerFor(call) }),
};
