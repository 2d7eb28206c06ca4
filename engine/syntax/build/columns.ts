// KEEP, DROP, RENAME and ENRICH: the commands that name columns by patterns.
import { parsingError, type Source } from '../../common/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { wordOf } from './literals.ts';
import { buildNamePattern } from './names.ts';

const isStar = (column: ast.Name | ast.Pattern): boolean =>
  column.kind === 'pattern' && column.parts.length === 2 && column.parts.join('') === '';

export function buildProjection({ kind, source, columns: nodes }: tree.Projection, context: Context): ast.Command {
  const columns = nodes.map((node) => buildNamePattern(node, context));
  const [first, second] = columns.filter(isStar);
  if (kind === 'drop' && first)
    throw parsingError(first.source, `Removing all fields is not allowed [${first.source.text}]`);
  if (second) throw parsingError(second.source, 'Cannot specify [*] more than once');
  return { kind, source, columns };
}

export function buildRenaming({ source, from: old, to: given }: tree.Renaming, context: Context): ast.Renaming {
  const [to, from] = [given, old].map((node) => buildNamePattern(node, context));
  if (from.kind === 'name' && to.kind === 'name') return { source, from, to: to.name };
  throw parsingError(source, `Using wildcards [*] in RENAME is not allowed [${source.text}]`);
}

function enrichName(node: tree.NamePattern, blamed: Source, context: Context): ast.Name {
  const name = buildNamePattern(node, context);
  if (name.kind === 'name') return name;
  const found = name.parts.join('*');
  throw parsingError(blamed, `Using wildcards [*] in ENRICH WITH projections is not allowed, found [${found}]`);
}

function buildPolicy(node: tree.Word): Pick<ast.Enrich, 'mode' | 'policy'> {
  const { source } = node;
  const [, qualifier = '_any', name] = /^(?:([^:]*):)?(.*)$/s.exec(wordOf(node)) ?? [];
  const mode = (['any', 'coordinator', 'remote'] as const).find((known) => `_${known}` === qualifier.toLowerCase());
  if (mode) return { mode, policy: { kind: 'name', source, name } };
  const rule = 'ENRICH policy qualifier needs to be one of [_ANY, _COORDINATOR, _REMOTE]';
  throw parsingError(source, `Unrecognized value [${qualifier}], ${rule}`);
}

export function buildEnrich({ source, policy, on, columns }: tree.Enrich, context: Context): ast.Enrich {
  return {
    kind: 'enrich',
    source,
    ...buildPolicy(policy),
    ...(on && { on: enrichName(on, source, context) }),
    with: columns.map((column) => ({
      source: column.source,
      from: enrichName(column.from, column.from.source, context),
      to: enrichName(column.to, column.to.source, context).name,
    })),
  };
}
