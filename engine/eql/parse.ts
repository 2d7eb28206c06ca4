import { NO_SOURCE, parsingError, type ElasticsearchError, type Source } from '../common/index.ts';
import { MAX_EXPRESSION_DEPTH, MAX_QUERY_LENGTH } from '../syntax/index.ts';
import { parse, SyntaxError as GrammarError, type Location } from './eql.generated.js';
import { eventsOf, stepsOf, type Expression, type Query } from './tree.ts';

const HINTS: Readonly<Record<string, string>> = {
  "'": 'strings are written in double quotes, not in single ones',
  '"': 'this string is out of place, not closed on its line, or has an unknown escape',
  '=': 'equality is written [==] or [:]',
};

/** The grammar counts UTF-16 units, and a column counts code points. */
function sourceAt(query: string, { line, column, offset }: Location['start'], text: string): Source {
  const pairs = query.slice(offset - column + 1, offset).match(/[\udc00-\udfff]/g)?.length ?? 0;
  return { line, column: column - pairs, offset, text };
}

function syntaxError(query: string, { expected, location }: GrammarError): ElasticsearchError {
  const found = /^(?:\w+|[=!<>]=|.)/su.exec(query.slice(location.start.offset))?.[0] ?? '';
  const names = expected.map(({ type, text, description }) =>
    type === 'end' ? 'the end of the query' : (description ?? `[${text}]`),
  );
  const choices = [...new Set(names)].filter((name) => name !== 'a blank').join(', ');
  const cause = Object.hasOwn(HINTS, found)
    ? HINTS[found]
    : `expected ${choices}, but found ${found ? `[${found}]` : 'the end of the query'}`;
  return parsingError(sourceAt(query, location.start, found), `syntax error: ${cause}`);
}

function tooDeep(): ElasticsearchError {
  return parsingError(NO_SOURCE, `EQL statement nests expressions more than ${MAX_EXPRESSION_DEPTH} deep`);
}

function checkDepth(node: Expression, depth: number): void {
  if (depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
  if ('args' in node) for (const argument of node.args) checkDepth(argument, depth + 1);
}

function read(query: string): Query {
  const sourceOf = ({ start, end }: Location): Source => sourceAt(query, start, query.slice(start.offset, end.offset));
  try {
    return parse(query, { sourceOf });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    throw error instanceof GrammarError ? syntaxError(query, error) : error;
  }
}

/** Throws an ElasticsearchError. */
export function parseEql(text: string): Query {
  if (text.length > MAX_QUERY_LENGTH) {
    throw parsingError(NO_SOURCE, `EQL statement is too large [${text.length} characters > ${MAX_QUERY_LENGTH}]`);
  }
  const query = read(text);
  const keys = query.kind === 'events' ? [] : [query, ...stepsOf(query)].flatMap((part) => part.keys);
  for (const expression of [...eventsOf(query).map(({ condition }) => condition), ...keys]) checkDepth(expression, 1);
  return query;
}
