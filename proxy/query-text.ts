import { NEWEST_RELEASE, tokenize, type Token } from '../engine/index.ts';

export interface QueryToken extends Token {
  /** Whether it is the name or the pattern of an index, or a part of one. */
  readonly namesIndex: boolean;
  /** The keyword of the command that it is in. */
  readonly command: string;
}

const READS_INDICES = new Set(['FROM', 'TS', 'LOOKUP']);
const BEFORE_INDEX = new Set(['FROM', 'TS', 'JOIN', ',', ':', '::']);

/** The tokens of an ES|QL query. The last is `end`, or `invalid` where no token fits. */
export function tokensOf(query: string): QueryToken[] {
  let [command, isInList] = ['', false];
  return tokenize(query, NEWEST_RELEASE).map((token, at, all) => {
    const { kind } = token;
    if (token.startsCommand) [command, isInList] = [kind, READS_INDICES.has(kind)];
    const isName = kind === 'source' || kind === 'string';
    const namesIndex = isInList && isName && BEFORE_INDEX.has(all[at - 1].kind);
    if (!namesIndex && !token.startsCommand && !BEFORE_INDEX.has(kind)) isInList = false;
    return { ...token, command, namesIndex };
  });
}

/** The query with other text for some of its tokens. `change` gives undefined to keep one. */
export function withTokens(
  query: string,
  change: (token: QueryToken, at: number, all: readonly QueryToken[]) => string | undefined,
): string {
  let end = 0;
  const parts = tokensOf(query).map((token, at, all) => {
    const gap = query.slice(end, token.offset);
    end = token.offset + token.text.length;
    return gap + (change(token, at, all) ?? token.text);
  });
  return parts.join('') + query.slice(end);
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };

/** What a string token stands for. */
export function valueOfString(text: string): string {
  if (text.startsWith('"""')) return text.slice(3, -3);
  return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter);
}
