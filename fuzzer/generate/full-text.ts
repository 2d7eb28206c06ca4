import { NO_SOURCE, quoteString, SORTABLES, STRINGS, type ast } from '../../engine/index.ts';
import { call, column, literal, operation } from '../nodes.ts';
import { generateCondition } from './expressions.ts';
import { generateText, singleLiteral } from './literals.ts';
import { columnsOfType, type Column, type Scope } from './scope.ts';

const OPTIONS: Readonly<Record<string, readonly (readonly [string, ast.Literal])[]>> = {
  match: [
    ['operator', literal('keyword', 'AND')],
    ['fuzziness', literal('keyword', '1')],
    ['minimum_should_match', literal('keyword', '2')],
    ['lenient', literal('boolean', false)],
  ],
  match_phrase: [['slop', literal('integer', 1)]],
  qstr: [
    ['default_operator', literal('keyword', 'AND')],
    ['lenient', literal('boolean', true)],
  ],
};

/** A condition with a full-text function, which stands only where the rows are still documents. */
export function generateSearch(scope: Scope): ast.Expression | undefined {
  const { random, language } = scope;
  const names = language.functions.map(({ definition }) => definition.name).filter((name) => name in SEARCHES);
  const fields = columnsOfType(scope, SORTABLES).filter(({ name }) => !name.startsWith('_'));
  const strings = fields.filter(({ type }) => STRINGS.includes(type));
  if (names.length === 0 || strings.length === 0) return undefined;
  const search = (): ast.Expression => {
    const name = random.pick(names);
    const made = SEARCHES[name](scope, random.pick(name === 'match_phrase' || random.chance(0.7) ? strings : fields));
    if (made.kind !== 'call' || !(name in OPTIONS) || !random.chance(0.2)) return made;
    return { ...made, options: { source: NO_SOURCE, entries: new Map([random.pick(OPTIONS[name])]) } };
  };
  return random.oneOf(
    [5, search],
    [1, () => operation('not', search())],
    [
      3,
      () => operation(random.pick(['and', 'or']), search(), random.chance(0.4) ? search() : generateCondition(scope)),
    ],
  );
}

const SEARCHES: Readonly<Record<string, (scope: Scope, field: Column) => ast.Expression>> = {
  ':': (scope, { name, type }) => operation(':', column(name), singleLiteral(scope, type)),
  match: (scope, { name, type }) => call('match', column(name), singleLiteral(scope, type)),
  match_phrase: (scope, { name }) => call('match_phrase', column(name), singleLiteral(scope, 'keyword')),
  qstr: (scope, field) => call('qstr', literal('keyword', searchText(scope, field, ':>='))),
  kql: (scope, field) => call('kql', literal('keyword', searchText(scope, field, ' >= '))),
};

/** The query string syntax and KQL agree on all of this but the way to write a range. */
function searchText(scope: Scope, { name, type }: Column, atLeast: string): string {
  const value = (): string => quoteString(generateText(scope, type));
  return scope.random.oneOf(
    [4, () => `${name}:${value()}`],
    [1, () => `${name}:(${value()} OR ${value()})`],
    [1, () => `NOT ${name}:${value()}`],
    [1, () => `${name}:*`],
    [1, () => `${name}${atLeast}${value()}`],
    [STRINGS.includes(type) ? 2 : 0, () => `${name}:${scope.random.pick(['a*', 'qu*k', 'fox', 'apple pie'])}`],
  );
}
