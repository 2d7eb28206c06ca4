import { parsingError } from '../../common/index.ts';
import type { Name, Pattern } from '../ast.ts';
import type { Token } from '../read/tokenize.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';

function withoutBackticks(text: string): string {
  return text.startsWith('`') ? text.slice(1, -1).replaceAll('``', '`') : text;
}

/** A word of the query, or the identifier that a parameter stands for. */
export function identifierOf(token: Token, context: Context): string {
  const param = context.params.get(token);
  if (!param) return withoutBackticks(token.text);
  if (token.kind === 'param' && param.role !== 'identifier') {
    throw parsingError(token, `Query parameter [${token.text}] cannot be used as an identifier`);
  }
  return String(param.value);
}

export function buildName({ source, parts }: tree.Name, context: Context): Name {
  return { kind: 'name', source, name: parts.map((part) => identifierOf(part, context)).join('.') };
}

export function buildNamePattern({ source, parts: tokens }: tree.NamePattern, context: Context): Name | Pattern {
  const parts = [''];
  const append = (text: string): void => void (parts[parts.length - 1] += text);
  tokens.forEach((token, index) => {
    if (index > 0) append('.');
    const param = context.params.get(token);
    if (param && param.role !== 'pattern') return append(identifierOf(token, context));
    for (const [piece] of (param ? String(param.value) : token.text).matchAll(/`(?:[^`]|``)+`|\*|[^`*]+/g)) {
      if (piece === '*') parts.push('');
      else append(withoutBackticks(piece));
    }
  });
  return parts.length === 1 ? { kind: 'name', source, name: parts[0] } : { kind: 'pattern', source, parts };
}
