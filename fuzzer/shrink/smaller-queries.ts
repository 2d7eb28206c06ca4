import {
  childrenOf,
  descendantsOf,
  expressionsOf,
  isList,
  printQuery,
  SORTABLES,
  typeModule,
  withChildren,
  type ast,
  type Engine,
} from '../../engine/index.ts';
import { columnsAfter } from '../generate/scope.ts';
import { column, command, field, literal } from '../nodes.ts';
import { replaceInCommand, rewriteCommand, withCommands } from '../rewrite.ts';

/** Each step of shrinking lowers this, so that it comes to an end. */
export function sizeOf(query: ast.Query): number {
  const nodes = query.commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const calls = nodes.filter(({ kind }) => kind !== 'name' && kind !== 'literal');
  const isWide = (it: ast.Command): boolean =>
    it.kind === 'limit' ? it.count > 1 : it.kind === 'from' && it.indices[0].endsWith('*');
  const parts = query.commands.length * 20 + calls.length * 2 + nodes.length + query.commands.filter(isWide).length;
  return parts * 1000 + printQuery(query).length;
}

/** Simpler versions of a query, the boldest first. Most are not valid. */
export function* smallerQueries(query: ast.Query, engine: Engine): Generator<ast.Query> {
  const { commands } = query;
  for (let length = 1; length < commands.length; length++) yield { ...query, commands: commands.slice(0, length) };
  for (let at = 1; at < commands.length; at++) yield withCommands(query, at);
  for (const [at, it] of commands.entries()) {
    for (const smaller of withFewerParts(it)) yield withCommands(query, at, smaller);
  }
  for (const [at, it] of commands.entries()) {
    yield* withCommandInlined(query, at);
    if (at > 0) yield* withPartAlone(commands.slice(0, at), it);
  }
  for (const [at, it] of commands.entries()) {
    const leaves = leavesBefore(commands.slice(0, at), engine);
    for (const node of expressionsOf(it).flatMap(descendantsOf)) {
      for (const simpler of simplerExpressions(node, leaves, engine)) {
        yield withCommands(query, at, replaceInCommand(it, node, simpler));
      }
    }
  }
}

function withoutOne<T>(items: readonly T[], least = 1): T[][] {
  return items.length > least ? items.map((_, at) => items.toSpliced(at, 1)) : [];
}

function withFewerParts(it: ast.Command): ast.Command[] {
  switch (it.kind) {
    case 'from': {
      const named = it.indices[0].endsWith('*')
        ? [['1', '2', '3'].map((end) => it.indices[0].replace(/\*$/, end))]
        : [];
      return [
        ...[...named.flatMap((all) => withoutOne(all)), ...withoutOne(it.indices)].map((indices) => ({
          ...it,
          indices,
        })),
        ...withoutOne(it.metadata, 0).map((metadata) => ({ ...it, metadata })),
      ];
    }
    case 'row':
    case 'eval':
      return withoutOne(it.fields).map((fields) => ({ ...it, fields }));
    case 'keep':
    case 'drop':
      return withoutOne(it.columns).map((columns) => ({ ...it, columns }));
    case 'rename':
      return withoutOne(it.renamings).map((renamings) => ({ ...it, renamings }));
    case 'sort':
      return withoutOne(it.keys).map((keys) => ({ ...it, keys }));
    case 'limit':
      return [{ ...it, count: 1 }];
    case 'fork':
      return withoutOne(it.branches, 2).map((branches) => ({ ...it, branches }));
    case 'stats':
    case 'inline stats': {
      const unfiltered = it.aggregates.map((one, at) => it.aggregates.with(at, { ...one, where: undefined }));
      const fewer = withoutOne(it.aggregates, it.by.length > 0 ? 0 : 1);
      return [
        ...[...fewer, ...unfiltered].map((aggregates) => ({ ...it, aggregates })),
        ...withoutOne(it.by, it.aggregates.length > 0 ? 0 : 1).map((by) => ({ ...it, by })),
      ];
    }
    default:
      return [];
  }
}

/** Without an EVAL or a RENAME, the later commands get what its names stood for. */
function* withCommandInlined({ commands }: ast.Query, at: number): Generator<ast.Query> {
  const it = commands[at];
  const meanings = new Map<string | undefined, ast.Expression>();
  if (it.kind === 'eval' || it.kind === 'row') for (const { name, value } of it.fields) meanings.set(name, value);
  if (it.kind === 'rename') for (const { from, to } of it.renamings) meanings.set(to, from);
  const [next, ...rest] = commands
    .slice(at + 1)
    .map((later) => rewriteCommand(later, (node) => (node.kind === 'name' ? meanings.get(node.name) : undefined)));
  if (meanings.size === 0 || !next) return;
  if (at > 0) yield { commands: [...commands.slice(0, at), next, ...rest] };
  else if (next.kind === 'eval') yield { commands: [{ ...next, kind: 'row' }, ...rest] };
}

/** A wrong value shows best when the query ends on it. */
function* withPartAlone(before: readonly ast.Command[], it: ast.Command): Generator<ast.Query> {
  for (const node of expressionsOf(it).flatMap(descendantsOf)) {
    if (childrenOf(node).length === 0) continue;
    const fields = [field('x', node)];
    yield { commands: [command({ kind: 'row', fields })] };
    yield { commands: [...before, command({ kind: 'eval', fields })] };
  }
}

/** A column of each type. */
function leavesBefore(commands: readonly ast.Command[], engine: Engine): ast.Expression[] {
  const columns = commands.length > 0 ? (columnsAfter(engine, commands) ?? []) : [];
  return SORTABLES.flatMap((type) => columns.find((it) => it.type === type) ?? []).map(({ name }) => column(name));
}

function* simplerExpressions(
  node: ast.Expression,
  leaves: readonly ast.Expression[],
  engine: Engine,
): Generator<ast.Expression> {
  if (node.kind === 'literal' && isList(node.value)) {
    for (const value of withoutOne(node.value)) yield { ...node, value: value.length > 1 ? value : value[0] };
  }
  if (node.kind === 'literal' || node.kind === 'name') return;
  yield* descendantsOf(node).slice(1);
  yield* valueOfConstant(node, engine);
  if (node.kind === 'call' && node.options) yield { ...node, options: undefined };
  const takesList = node.kind === 'operation' && ['in', 'like', 'rlike'].includes(node.operator);
  if (node.kind === 'call' || takesList) {
    const args = childrenOf(node);
    const shorter = [...withoutOne(args, takesList ? 2 : 1), ...(args.length > 3 ? [args.slice(2)] : [])];
    yield* shorter.map((others) => withChildren(node, others));
  }
  yield* leaves;
}

function* valueOfConstant(node: ast.Expression, engine: Engine): Generator<ast.Literal> {
  const row = command({ kind: 'row', fields: [field('x', node)] });
  const type = columnsAfter(engine, [row])?.at(0)?.type;
  if (!type || !SORTABLES.includes(type)) return;
  const answer = engine.answer({ query: `${printQuery({ commands: [row] })} | EVAL x = TO_STRING(x)` });
  const texts = answer.ok ? answer.rows[0][0] : undefined;
  if (texts === null) yield literal(type, null);
  if (texts === null || texts === undefined) return;
  const values = [texts].flat().map((text) => typeModule(type).parse(String(text)));
  yield literal(type, values.length > 1 ? values : values[0]);
}
