import { parsingError, type ElasticsearchError } from '../../common/index.ts';
import type { Name, Pattern } from '../ast.ts';
import { isParam } from '../read/token-checks.ts';
import type { Token } from '../read/tokenize.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { javaTextOf } from './literals.ts';
import { MISSING, type Param } from './params.ts';

function withoutBackticks(text: string): string {
  return text.startsWith('`') ? text.slice(1, -1).replaceAll('``', '`') : text;
}

function misused(token: Token, param: Param, use: string): ElasticsearchError {
  const what =
    param.role === 'pattern'
      ? `[${String(param.value)}] declared as a pattern`
      : param.value === null
        ? ' is null or undefined'
        : ` with value [${javaTextOf(param)}] declared as a constant`;
  return parsingError(token, `Query parameter [${token.text}]${what}, cannot be used as ${use}`);
}

/** `??name` makes an identifier of any value. */
function forcedIdentifier(token: Token, { params }: Context): string {
  const param = params.get(token);
  if (param.value === null && param !== MISSING) throw misused(token, param, 'an identifier');
  if (param.role === 'pattern') {
    params.note(
      token,
      `Query parameter [${token.text}][${param.name}] declared as a pattern, cannot be used as an identifier`,
    );
  }
  return javaTextOf(param);
}

/** A word of the query, or the identifier that a parameter stands for. */
export function identifierOf(token: Token, context: Context): string {
  if (!isParam(token)) return withoutBackticks(token.text);
  if (token.kind === 'nameparam') return forcedIdentifier(token, context);
  const param = context.params.get(token);
  if (param.role !== 'identifier') throw misused(token, param, 'an identifier');
  return String(param.value);
}

export function buildName({ source, parts }: tree.Name, context: Context): Name {
  return { kind: 'name', source, name: parts.map((part) => identifierOf(part, context)).join('.') };
}

/** The literal texts between the wildcards. */
function splitAtWildcards(text: string): string[] {
  const parts = [''];
  for (const [piece] of text.matchAll(/`(?:[^`]|``)+`|\*|[^`*]+/g)) {
    if (piece === '*') parts.push('');
    else parts[parts.length - 1] += withoutBackticks(piece);
  }
  return parts;
}

function partsOf(token: Token, context: Context): string[] {
  if (!isParam(token)) return splitAtWildcards(token.text);
  if (token.kind === 'nameparam') return [forcedIdentifier(token, context)];
  const param = context.params.get(token);
  if (param.value === null) return [''];
  if (param.role === 'value') throw misused(token, param, 'an identifier or pattern');
  return param.role === 'pattern' ? splitAtWildcards(String(param.value)) : [String(param.value)];
}

export function buildNamePattern({ source, parts: tokens }: tree.NamePattern, context: Context): Name | Pattern {
  // Elasticsearch looks a lone parameter up twice, and so reports a mistake in it twice.
  if (tokens.length === 1) partsOf(tokens[0], context);
  const parts = [''];
  tokens.forEach((token, index) => {
    const [first, ...rest] = partsOf(token, context);
    parts[parts.length - 1] += index > 0 ? `.${first}` : first;
    for (const part of rest) parts.push(part);
  });
  return parts.length === 1 ? { kind: 'name', source, name: parts[0] } : { kind: 'pattern', source, parts };
}
