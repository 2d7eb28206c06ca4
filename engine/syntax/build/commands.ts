import { parsingError } from '../../common/index.ts';
import { dissectColumns, grokCaptures } from '../../patterns/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { unquote } from './literals.ts';
import { buildName, buildNamePattern } from './names.ts';

function buildField({ source, name, value }: tree.Field, context: Context): ast.Field {
  return { source, ...(name && { name: buildName(name, context).name }), value: buildExpression(value, context) };
}

function plainName(node: tree.NamePattern, context: Context): ast.Name {
  const name = buildNamePattern(node, context);
  if (name.kind === 'pattern') throw parsingError(node.source, 'Using wildcards [*] is not allowed');
  return name;
}

function buildRenaming({ source, from, to }: tree.Renaming, context: Context): ast.Renaming {
  return { source, from: plainName(from, context), to: plainName(to, context).name };
}

const wordOf = ({ kind, source }: tree.Word): string => (kind === 'string' ? unquote(source) : source.text);
const nameOf = (word: tree.Word): ast.Name => ({ kind: 'name', source: word.source, name: wordOf(word) });

export function buildCommand(node: tree.Command, context: Context): ast.Command {
  const { source } = node;
  const expression = (value: tree.Expression): ast.Expression => buildExpression(value, context);
  switch (node.kind) {
    case 'from':
      return {
        kind: 'from',
        source,
        indices: node.indices.flatMap(({ index }) => wordOf(index).split(',')),
        metadata: node.metadata?.fields.map(nameOf) ?? [],
      };
    case 'row':
    case 'eval':
      return { kind: node.kind, source, fields: node.fields.map((field) => buildField(field, context)) };
    case 'show info':
    case 'unsupported':
      return node;
    case 'where':
      return { kind: 'where', source, condition: expression(node.condition) };
    case 'keep':
    case 'drop':
      return { kind: node.kind, source, columns: node.columns.map((column) => buildNamePattern(column, context)) };
    case 'rename':
      return { kind: 'rename', source, renamings: node.renamings.map((renaming) => buildRenaming(renaming, context)) };
    case 'sort':
      return {
        kind: 'sort',
        source,
        keys: node.keys.map((key) => ({
          ...key,
          value: expression(key.value),
          nullsFirst: key.nullsFirst ?? key.descending,
        })),
      };
    case 'limit':
      return { kind: 'limit', source, count: Number((expression(node.value) as ast.Literal).value) };
    case 'sample':
      return { kind: 'sample', source, probability: Number((expression(node.value) as ast.Literal).value) };
    case 'mv_expand':
      return { kind: 'mv_expand', source, column: buildName(node.column, context) };
    case 'stats':
      return {
        kind: 'stats',
        source,
        aggregates: node.aggregates.map(({ field, where }) => ({
          ...buildField(field, context),
          ...(where && { where: expression(where) }),
        })),
        by: node.by.map((field) => buildField(field, context)),
      };
    case 'dissect':
      return {
        kind: 'dissect',
        source,
        input: expression(node.input),
        pattern: unquote(node.pattern.source),
        appendSeparator: '',
        captures: dissectColumns(unquote(node.pattern.source)).map((name) => ({ name, type: 'keyword' })),
      };
    case 'grok':
      return {
        kind: 'grok',
        source,
        input: expression(node.input),
        patterns: [unquote(node.pattern.source)],
        captures: grokCaptures([unquote(node.pattern.source)]),
      };
    case 'enrich':
      return {
        kind: 'enrich',
        source,
        policy: nameOf(node.policy),
        mode: 'any',
        ...(node.on && { on: plainName(node.on, context) }),
        with: node.columns.map((column) => buildRenaming(column, context)),
      };
    case 'lookup join':
      return {
        kind: 'lookup join',
        source,
        index: nameOf(node.index.index),
        on: node.on.map((key) => expression(key) as ast.Name),
      };
  }
}
