import { parsingError } from '../../common/index.ts';
import { parserFor } from '../../enrich/index.ts';
import { dissectColumns, grokCaptures } from '../../patterns/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import { buildCommandOptions } from './command-options.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { placedAt } from './placed.ts';
import { javaTextOf, unquote } from './literals.ts';
import { buildName, identifierOf } from './names.ts';

function appendSeparatorOf({ source, settings }: tree.Dissect, context: Context): string {
  let separator = '';
  for (const setting of settings) {
    const name = identifierOf(setting.name, context);
    if (name.toLowerCase() !== 'append_separator') throw parsingError(source, `Invalid option for dissect: [${name}]`);
    const given = buildExpression(setting.value, context);
    if (setting.value.kind === 'list' || given.kind !== 'literal' || typeof given.value !== 'string') {
      const found = given.kind === 'literal' ? javaTextOf(given, setting.value.kind === 'list') : given.source.text;
      throw parsingError(source, `Invalid value for dissect append_separator: expected a string, but was [${found}]`);
    }
    separator = given.value;
  }
  return separator;
}

export function buildDissect(node: tree.Dissect, context: Context): ast.Dissect {
  const { source } = node;
  const appendSeparator = appendSeparatorOf(node, context);
  const pattern = unquote(node.pattern.source);
  const names = placedAt(source, 'illegal_argument_exception', () => dissectColumns(pattern));
  const captures = names.map((name): ast.Capture => ({ name, type: 'keyword' }));
  return { kind: 'dissect', source, input: buildExpression(node.input, context), pattern, appendSeparator, captures };
}

export function buildGrok(node: tree.Grok, context: Context): ast.Grok {
  const { source } = node;
  const patterns = node.patterns.map((pattern) => unquote(pattern.source));
  const captures = placedAt(source, 'illegal_argument_exception', () => grokCaptures(patterns));
  return { kind: 'grok', source, input: buildExpression(node.input, context), patterns, captures };
}

export function buildParse({ source, name, prefix: written, input, map }: tree.Parse, context: Context): ast.Parse {
  const options = buildCommandOptions(map, context);
  const given = [...(options?.entries ?? [])].map(
    ([key, it]) => [key, 'value' in it ? it.value : it.source.text] as const,
  );
  const parser = placedAt(source, 'illegal_argument_exception', () => parserFor(name, new Map(given)));
  const prefix = buildName(written, context).name;
  const captures = parser.fields.map((field) => ({ ...field, name: `${prefix}.${field.name}` }));
  return { kind: 'parse', source, name, prefix, input: buildExpression(input, context), options, parser, captures };
}
