import { NO_SOURCE, parsingError, verificationError } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import type * as ast from '../ast.ts';
import { MAX_QUERY_DEPTH } from '../read/limits.ts';
import { spanning } from '../read/read-tree.ts';
import type * as tree from '../read/tree.ts';
import { buildEnrich, buildProjection, buildRenaming } from './columns.ts';
import { compactText, inside, type Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { buildDissect, buildGrok, buildParse } from './extraction.ts';
import { buildField, buildStats } from './fields.ts';
import { buildFrom, buildLookupJoin } from './indices.ts';
import { javaTextOf, type Typed } from './literals.ts';
import { buildName } from './names.ts';
import { buildFuse, buildMmr } from './ranking.ts';
import { buildPromql, buildUnsupported } from './unsupported.ts';

const MAX_FORK_BRANCHES = 8;

/** The argument of LIMIT or SAMPLE. `number` is set for a plain number, but not for a list of one. */
function constantOf({ value: node }: tree.Cut, context: Context): Typed & { number?: number } {
  const built = buildExpression(node, context);
  if (built.kind !== 'literal') return { type: 'keyword', value: node.source.text };
  return typeof built.value === 'number' && node.kind !== 'list' ? { ...built, number: built.value } : built;
}

function buildLimit(node: tree.Cut, context: Context): ast.Command {
  const { source } = node;
  const { type, number: count = -1 } = constantOf(node, context);
  const by = node.by?.map((key) => buildExpression(key, context));
  if (type === 'integer' && count >= 0)
    return by ? { kind: 'limit by', source, count, keys: by } : { kind: 'limit', source, count };
  const found = `found value [${compactText(node.value.source, context)}] type [${type}]`;
  throw parsingError(source, `value of [${source.text}] must be a non negative integer, ${found}`);
}

function buildSample(node: tree.Cut, context: Context): ast.Command {
  const { source } = node;
  const { number: probability = 0, ...given } = constantOf(node, context);
  if (probability > 0 && probability < 1) return { kind: 'sample', source, probability };
  const found = javaTextOf(given, node.value.kind === 'list');
  throw parsingError(
    source,
    `invalid value for SAMPLE probability [${found}], expecting a number between 0 and 1, exclusive`,
  );
}

function buildFork({ source, branches }: tree.Fork, first: ast.Command, context: Context): ast.Fork {
  if (branches.length > MAX_FORK_BRANCHES)
    throw parsingError(source, `Fork supports up to ${MAX_FORK_BRANCHES} branches`);
  const inner = branches.flat().find(({ kind }) => kind === 'fork');
  if (inner) {
    throw verificationError([
      { source: inner.source, message: 'Only a single FORK command is supported, but found multiple' },
    ]);
  }
  return { kind: 'fork', source, branches: branches.map((branch) => buildPipeline(branch, context, first)) };
}

function buildCommand(node: tree.Command, first: ast.Command, context: Context): ast.Command {
  const { source } = node;
  switch (node.kind) {
    case 'from':
      return buildFrom(node, context);
    case 'row':
    case 'eval':
      return { kind: node.kind, source, fields: node.fields.map((field) => buildField(field, context)) };
    case 'show info':
    case 'metrics_info':
    case 'ts_info':
      return node;
    case 'unsupported':
      return buildUnsupported(node, context);
    case 'promql':
      return buildPromql(node, context);
    case 'fuse':
      return buildFuse(node, context);
    case 'mmr':
      return buildMmr(node, context);
    case 'where':
      return { kind: 'where', source, condition: buildExpression(node.condition, context) };
    case 'keep':
    case 'drop':
      return buildProjection(node, context);
    case 'rename':
      return { kind: 'rename', source, renamings: node.renamings.map((renaming) => buildRenaming(renaming, context)) };
    case 'sort': {
      const keys = node.keys.map((key) => ({
        ...key,
        value: buildExpression(key.value, context),
        nullsFirst: key.nullsFirst ?? key.descending,
      }));
      return { kind: 'sort', source, keys };
    }
    case 'limit':
      return buildLimit(node, context);
    case 'sample':
      return buildSample(node, context);
    case 'mv_expand':
      return { kind: 'mv_expand', source, column: buildName(node.column, context) };
    case 'stats':
    case 'inline stats':
      return buildStats(node, context);
    case 'dissect':
      return buildDissect(node, context);
    case 'grok':
      return buildGrok(node, context);
    case 'parse':
      return buildParse(node, context);
    case 'enrich':
      return buildEnrich(node, context);
    case 'lookup join':
      return buildLookupJoin(node, first, context);
    case 'fork':
      return buildFork(node, first, context);
  }
}

/** `first` is the query's source command, when this is a branch of it. */
export function buildPipeline(nodes: readonly tree.Command[], context: Context, first?: ast.Command): ast.Command[] {
  const tooDeep = nodes[nodes.length - MAX_QUERY_DEPTH - 1];
  if (tooDeep && tooDeep !== nodes[0]) {
    const text = compactText(spanning(context.query, nodes[0].source, tooDeep.source), context);
    throw parsingError(
      NO_SOURCE,
      `ES|QL statement exceeded the maximum query depth allowed (${MAX_QUERY_DEPTH}): [${text}]`,
    );
  }
  const commands: ast.Command[] = [];
  for (const node of nodes) {
    commands.push(buildCommand(node, first ?? commands[0], context));
    context.params.throwProblems();
  }
  return commands;
}

export function buildSubquery({ source, commands }: tree.Subquery, context: Context): ast.Query {
  const [first] = commands;
  if (first.kind === 'show info' || (first.kind !== 'from' && !dialectHas(context.dialect, 'subquery_from_row')))
    throw parsingError(first.source, `a subquery cannot start with [${first.source.text.split(/\s/)[0]}]`);
  return { commands: buildPipeline(commands, inside(source, context, 8)) };
}
