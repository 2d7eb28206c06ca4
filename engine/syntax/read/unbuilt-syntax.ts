// The commands of 9.x that the engine only recognises. They are found among the tokens, so that their own grammar,
// which changes from one release to the next, cannot cause a syntax error.
import type { Token } from './tokenize.ts';

const COMMANDS = /^(DEDUP|EXPLAIN|EXTERNAL|HIGHLIGHT)$/i;

export function unbuiltSyntaxIn(tokens: readonly Token[]): string | undefined {
  const command = tokens.find(({ startsCommand, text }) => startsCommand && COMMANDS.test(text));
  return command && `command [${command.text.toUpperCase()}]`;
}
