import { NO_SOURCE, parsingError, unsupported, type ElasticsearchError, type Source } from '../common/index.ts';
import { MAX_EXPRESSION_DEPTH, MAX_QUERY_LENGTH } from '../syntax/index.ts';
import { parse, SyntaxError as GrammarError, type Location } from './eql.generated.js';
import type { EventQuery, Expression, Query } from './tree.ts';

const HINTS: Readonly<Record<string, string>> = {
  "'": 'strings are written in double quotes, not in single ones',
  '"': 'this string is out of place, not closed on its line, or has an unknown escape',
  '=': 'equality is written [==] or [:]',
};

function syntaxError(query: string, { expected, location }: GrammarError): ElasticsearchError {
  const found = /^(?:\w+|[=!<>]=|.)/su.exec(query.slice(location.start.offset))?.[0] ?? '';
  const names = expected.map(({ type, text, description }) =>
    type === 'end' ? 'the end of the query' : (description ?? `[${text}]`),
  );
  const choices = [...new Set(names)].filter((name) => name !== 'a blank').join(', ');
  const cause = Object.hasOwn(HINTS, found)
    ? HINTS[found]
    : `expected ${choices}, but found ${found ? `[${found}]` : 'the end of the query'}`;
  return parsingError({ ...location.start, text: found }, `syntax error: ${cause}`);
}

function tooDeep(): ElasticsearchError {
  return parsingError(NO_SOURCE, `EQL statement nests expressions more than ${MAX_EXPRESSION_DEPTH} deep`);
}

function checkDepth(node: Expression, depth: number): void {
  if (depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
  if ('args' in node) for (const argument of node.args) checkDepth(argument, depth + 1);
}

function read(query: string): Query {
  const sourceOf = ({ start, end }: Location): Source => ({ ...start, text: query.slice(start.offset, end.offset) });
  try {
    return parse(query, { sourceOf });
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    throw error instanceof GrammarError ? syntaxError(query, error) : error;
  }
}

/** Throws an ElasticsearchError. */
export function parseEql(text: string): EventQuery {
  if (text.length > MAX_QUERY_LENGTH) {
    throw parsingError(NO_SOURCE, `EQL statement is too large [${text.length} characters > ${MAX_QUERY_LENGTH}]`);
  }
  const query = read(text);
  if (query.kind !== 'events') throw unsupported(`an EQL ${query.kind}`);
  checkDepth(query.condition, 1);
  return query;
}
