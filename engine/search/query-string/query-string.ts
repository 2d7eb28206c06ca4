// Joins the clauses of a query string. AND and OR have no precedence: each only marks its two neighbours.
import { withMinimumShouldMatch } from '../minimum-should-match.ts';
import { parseSearchText } from '../parse-search-text.ts';
import { booleanOf, boosted, NONE, withNegativesFixed, type Clause, type Occur, type Query } from '../query.ts';
import type { Shard } from '../shard.ts';
import { parse } from './query-string.generated.js';
import { TermQueries, type QueryStringOptions } from './term-queries.ts';
import type { Operand, Part, WrittenClause } from './tree.ts';

/** Makes the characters that have a meaning in a query string plain. */
export function escapeQueryString(text: string): string {
  return text.replace(/[\\+\-!():^[\]"{}~*?|&/]/g, '\\$&');
}

function addClause(clauses: Clause[], written: WrittenClause, query: Query | undefined, requiresAll: boolean): void {
  const { conjunction, modifier } = written;
  const last = clauses.at(-1);
  if (last && last.occur !== 'must_not' && (conjunction === 'and' || (conjunction === 'or' && requiresAll))) {
    clauses[clauses.length - 1] = { ...last, occur: conjunction === 'and' ? 'must' : 'should' };
  }
  const isRequired = requiresAll ? conjunction !== 'or' : modifier === 'required' || conjunction === 'and';
  if (query) clauses.push({ occur: modifier === 'prohibited' ? 'must_not' : isRequired ? 'must' : 'should', query });
}

function operandQuery(terms: TermQueries, operand: Operand, field: string | undefined): Query | undefined {
  if (operand.kind === 'group') return groupQuery(terms, operand.clauses, field);
  return operand.kind === 'range' ? terms.range(field, operand) : terms.term(field, operand);
}

/** Undefined if no part has a word to look for. */
function groupQuery(terms: TermQueries, parts: readonly Part[], field: string | undefined): Query | undefined {
  const { requiresAll = false } = terms.options;
  const occur: Occur = requiresAll ? 'must' : 'should';
  const clauses: Clause[] = [];
  let plainFirst: Query | undefined;
  for (const part of parts) {
    let query: Query | undefined;
    if (part.kind === 'words') {
      query = terms.term(field, { kind: 'word', text: part.text });
      const words = query?.kind === 'boolean' ? query.clauses.map((clause) => clause.query) : query ? [query] : [];
      for (const word of words) clauses.push({ occur, query: word });
    } else {
      query = operandQuery(terms, part.operand, part.field === undefined ? field : terms.unescape(part.field));
      query &&= boosted(query, Math.fround(part.operand.boost ?? 1));
      addClause(clauses, part, query, requiresAll);
    }
    if (part === parts[0] && (part.kind === 'words' || !part.modifier)) plainFirst = query;
  }
  if (clauses.length === 1 && plainFirst) return plainFirst;
  return clauses.length > 0 ? withNegativesFixed(booleanOf(clauses)) : undefined;
}

function withinBoosts(query: Query, change: (query: Query) => Query): Query {
  return query.kind === 'boost' ? { ...query, query: withinBoosts(query.query, change) } : change(query);
}

export function queryString(shard: Shard, written: string, options: QueryStringOptions): Query {
  if (/^[\0- ]*$/.test(written)) return NONE;
  const refusal = `Failed to parse query [${written}]`;
  const parts = parseSearchText(parse, options.isLiteral ? escapeQueryString(written) : written, refusal);
  const defaultField = options.defaultField ?? (options.fields.has('*') ? '*' : undefined);
  const query = groupQuery(new TermQueries(shard, options, refusal), parts, defaultField) ?? NONE;
  return withinBoosts(query, (inner) => withMinimumShouldMatch(inner, options.minimumShouldMatch));
}
