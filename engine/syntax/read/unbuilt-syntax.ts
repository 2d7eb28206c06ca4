// The syntax of 9.x that the engine only recognises. It is found among the tokens, so that its own grammar, which
// changes from one release to the next, cannot cause a syntax error.
import type { Token } from './tokenize.ts';

const COMMANDS =
  /^(CHANGE_POINT|COMPLETION|DEDUP|EXPLAIN|EXTERNAL|FUSE|HIGHLIGHT|IP_LOCATION|METRICS_INFO|MMR|PROMQL|REGISTERED_DOMAIN|RERANK|SET|TS|TS_INFO|URI_PARTS|USER_AGENT)$/;

function featureAt(tokens: readonly Token[], index: number, command: string): string | undefined {
  const { kind, text } = tokens[index];
  const word = text.toUpperCase();
  if ((kind === 'unknown' || kind === word) && COMMANDS.test(word)) return `command [${word}]`;
  if (command === 'LIMIT' && kind === 'BY') return 'LIMIT BY';
  if (command === 'FROM' && text === '(') return 'a subquery';
  if (kind === '{' && tokens[index - 1].kind === ':') return 'an option whose value is a map';
  const isAfterIn = tokens[index - 2]?.kind === 'IN' && tokens[index - 1].kind === '(';
  const startsQuery =
    /^(FROM|ROW|TS)$/.test(word) && /^(name|backticked|string|integer|\*)$/.test(tokens[index + 1]?.kind ?? '');
  return isAfterIn && startsQuery ? 'a subquery' : undefined;
}

export function unbuiltSyntaxIn(tokens: readonly Token[]): string | undefined {
  let command = '';
  for (let index = 0; index < tokens.length; index++) {
    if (tokens[index].startsCommand) command = tokens[index].kind;
    const feature = featureAt(tokens, index, command);
    if (feature) return feature;
  }
  return undefined;
}
