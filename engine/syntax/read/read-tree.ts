import { NO_SOURCE, parsingError, unsupported, type Source } from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import { unbuiltSyntaxIn } from './unbuilt-syntax.ts';
import { parse, SyntaxError as GrammarError, type GrammarOptions } from './esql.generated.js';
import { expressionTooDeep, MAX_QUERY_LENGTH } from './limits.ts';
import { wordedAsNode } from './node-wording.ts';
import { syntaxError } from './syntax-error.ts';
import { firstBadToken } from './token-checks.ts';
import { tokenize, type Token } from './tokenize.ts';
import type { Statement } from './tree.ts';

/** From the start of one stretch of the query to the end of another. */
export function spanning(query: string, first: Source, last: Source): Source {
  const { line, column, offset, view } = first;
  const source = { line, column, offset, text: query.slice(offset, last.offset + last.text.length) };
  return view === undefined ? source : { ...source, view };
}

interface Stuck {
  readonly index: number;
  readonly expected: ReadonlySet<string>;
}

function parseTokens(query: string, tokens: readonly Token[], dialect: Dialect): Statement | Stuck {
  const kinds = tokens.map(({ kind }) => `${kind} `).join('');
  const indexAt = new Int32Array(kinds.length + 1);
  let offset = 0;
  tokens.forEach(({ kind }, index) => {
    offset += kind.length + 1;
    indexAt[offset] = index + 1;
  });
  const options: GrammarOptions = {
    has: (feature) => dialectHas(dialect, feature),
    tokenAt: (start) => tokens[indexAt[start]],
    sourceOf: ({ start, end }) => spanning(query, tokens[indexAt[start]], tokens[indexAt[end] - 1]),
  };
  try {
    return parse(kinds, options);
  } catch (error) {
    // Thousands of NOTs or signs in a row.
    if (error instanceof RangeError) throw parsingError(NO_SOURCE, expressionTooDeep);
    if (!(error instanceof GrammarError)) throw error;
    const expected = error.expected.flatMap(({ text }) => text?.trim() ?? []);
    return { index: indexAt[error.location.start.offset], expected: new Set(expected) };
  }
}

export function readTree(
  query: string,
  dialect: Dialect,
  paramCount: number,
  view?: string,
): { tokens: Token[]; tree: Statement } {
  if (query.length > MAX_QUERY_LENGTH) {
    throw parsingError(NO_SOURCE, `ESQL statement is too large [${query.length} characters > ${MAX_QUERY_LENGTH}]`);
  }
  const tokens = tokenize(query, dialect, view);
  const unbuilt = dialectHas(dialect, 'fork') && unbuiltSyntaxIn(tokens);
  if (unbuilt) throw unsupported(unbuilt);

  const bad = firstBadToken(query, tokens, paramCount);
  const outcome = parseTokens(query, bad ? tokens.slice(0, bad.index + 1) : tokens, dialect);
  if ('commands' in outcome) return { tokens, tree: outcome };
  // Elasticsearch looks one token further, to see whether the query would do without the one that is in the way.
  const { index, expected } = outcome;
  if (bad && bad.index <= index + 1) throw bad.error;
  // Each release lists other tokens, and only a node shows which.
  const wording = dialect === '8.19' ? wordedAsNode(query, tokens, index, expected) : undefined;
  throw syntaxError(tokens[index], expected, wording);
}
