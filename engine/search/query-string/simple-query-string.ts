// The syntax of simple_query_string, which has no errors: what makes no sense is passed over.
import { shardError } from '../faults.ts';
import { withMinimumShouldMatch } from '../minimum-should-match.ts';
import { MAX_NESTING, TOO_DEEP } from '../parse-search-text.ts';
import { ALL, booleanOf, clausesOf, NONE, type Occur, type Query } from '../query.ts';
import type { Shard } from '../shard.ts';
import { escapeQueryString } from './query-string.ts';
import { TermQueries, type QueryStringOptions } from './term-queries.ts';

const PHRASE = /"((?:\\.|[^"\\])*)"(?:~([^"|+() \t\n\r]*))?/sy;
const WORD = /((?:\\.?|[^"|+() \t\n\r\\])(?:\\.?|[^"|+() \t\n\r\\~])*)(?:~([^"|+() \t\n\r]*))?/sy;
const MAX_EDITS = 2;

function matchAt(pattern: RegExp, text: string, at: number): (string | undefined)[] | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Where each bracket that is closed ends. Quotes do not hide brackets. */
function closingBrackets(text: string): Map<number, number> {
  const closings = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: found, index } of text.matchAll(/\\.|[()]/gs)) {
    if (found === '(') open.push(index);
    else if (found === ')') closings.set(open.pop() ?? -1, index);
  }
  return closings;
}

/** Backslashes as the query string syntax has them. */
function requoted(text: string): string {
  return escapeQueryString(text.replace(/\\(.?)/gs, '$1'));
}

function distanceOf(suffix: string | undefined): number {
  if (suffix === '') return MAX_EDITS;
  return /^\d{1,9}$/.test(suffix ?? '') ? Number(suffix) : 0;
}

function wordQuery(terms: TermQueries, word: string, suffix: string | undefined): Query | undefined {
  const edits = Math.min(distanceOf(suffix), MAX_EDITS);
  const isPrefix = suffix === undefined && /^(?:\\.|[^\\])+\*$/s.test(word);
  const text = requoted(isPrefix ? word.slice(0, -1) : word);
  if (!text) return undefined;
  return terms.term(undefined, {
    kind: isPrefix ? 'prefix' : 'word',
    text,
    slop: edits > 0 ? String(edits) : undefined,
  });
}

/** Operators have no precedence: each change of operator closes a bracket around all that came before. */
function sequenceQuery(terms: TermQueries, text: string, depth: number): Query | undefined {
  const closings = closingBrackets(text);
  let run: Query[] = [];
  let runOccur: Occur = 'should';
  let pending: Occur | undefined;
  let negations = 0;
  let changes = 0;
  const joined = (): Query | undefined => (run.length > 1 ? booleanOf(clausesOf(runOccur, run)) : run.at(0));
  const add = (query: Query | undefined): void => {
    if (!query) return;
    const occur = pending ?? (terms.options.requiresAll ? 'must' : 'should');
    if (occur !== runOccur && run.length > 1) [run, changes] = [[booleanOf(clausesOf(runOccur, run))], changes + 1];
    run.push(negations % 2 ? booleanOf([...clausesOf('must_not', [query]), ...clausesOf('should', [ALL])]) : query);
    [runOccur, pending] = [occur, undefined];
  };

  for (let at = 0, end = 1; at < text.length; at = end++) {
    if (depth + changes > MAX_NESTING) throw shardError(TOO_DEEP);
    const character = text[at];
    const closing = closings.get(at);
    const token = character === '-' ? null : matchAt(character === '"' ? PHRASE : WORD, text, at);
    if (closing !== undefined) {
      end = closing + 1;
      if (closing === at + 1) pending = undefined;
      else add(sequenceQuery(terms, text.slice(at + 1, closing), depth + changes + 1));
    } else if (token) {
      const [whole = '', body = '', suffix] = token;
      end = at + whole.length;
      if (character !== '"') add(wordQuery(terms, body, suffix));
      else if (!body) pending = undefined;
      else add(terms.term(undefined, { kind: 'phrase', text: requoted(body), slop: String(distanceOf(suffix)) }));
    } else if ('+|'.includes(character) && run.length > 0) pending ??= character === '+' ? 'must' : 'should';
    negations = character === '-' ? negations + 1 : 0;
  }
  return joined();
}

export function simpleQueryString(shard: Shard, text: string, options: QueryStringOptions): Query {
  if (text.trim() === '*') return ALL;
  const query = sequenceQuery(new TermQueries(shard, { ...options, tieBreaker: 1 }, ''), text, 0) ?? NONE;
  return withMinimumShouldMatch(query, options.minimumShouldMatch);
}
