import {
  childrenOf,
  descendantsOf,
  expressionsOf,
  findFunction,
  printExpression,
  printQuery,
  TEMPORAL_AMOUNTS,
  withChildren,
  type ast,
  type JsonObject,
} from '../../engine/index.ts';
import { column, command, COUNT_ALL, field, operation } from '../nodes.ts';
import type { Probe } from '../probe.ts';
import { rewriteCommand } from '../rewrite.ts';

/** Two ways to ask the same. */
export interface Equivalence {
  /** Why the answers must agree, as a phrase. */
  readonly rule: string;
  readonly query: string;
  /** One query with the same answer, or several whose counts add up to it. */
  readonly parts: readonly string[];
  /** Is sent with each of them. */
  readonly filter?: JsonObject;
}

/** One command of a query, and what is known about the place where it stands. */
export interface Place {
  readonly command: ast.Command;
  /** The columns that the command leaves. */
  readonly columns: readonly string[];
  /** The columns that hold one and the same value in every row that reaches it. */
  readonly constants: ReadonlyMap<string, ast.Literal>;
}

/** Gives the commands that do the same as the one at the place, if it knows of any. */
type Rewrite = (place: Place) => readonly ast.Command[] | undefined;

const helper = (at: number): string => `held${at}`;

/** Runs `changed` after `before`, which computes helper columns, and leaves the columns as they were. */
function withHelpers(place: Place, before: readonly ast.Command[], changed: ast.Command): ast.Command[] | undefined {
  if (before.length === 0 || place.columns.length === 0) return undefined;
  return [...before, changed, command({ kind: 'keep', columns: place.columns.map(column) })];
}

/** The plan cannot see through an MV_EXPAND, which leaves a single value as it is. */
function opaque(name: string, value: ast.Expression): ast.Command[] {
  return [
    command({ kind: 'eval', fields: [field(name, value)] }),
    command({ kind: 'mv_expand', column: column(name) }),
  ];
}

function ifChanged(original: ast.Command, changed: ast.Command): ast.Command[] | undefined {
  return printQuery({ commands: [original] }) === printQuery({ commands: [changed] }) ? undefined : [changed];
}

function isOfKind(node: ast.Expression, ...kinds: readonly string[]): boolean {
  return node.kind === 'call' && kinds.includes(findFunction(node.name)?.kind ?? '');
}

/** The literals of a command that a column could replace. */
function freeLiterals(it: ast.Command): Set<ast.Expression> {
  const parts = expressionsOf(it).flatMap(descendantsOf);
  const bound = parts.flatMap((node) => {
    const name = node.kind === 'call' ? node.name : node.kind === 'operation' ? node.operator : '';
    const definition = findFunction(name);
    const parameters = definition && 'parameters' in definition ? definition.parameters : [];
    return childrenOf(node).filter((_, at) => (parameters.at(at) ?? parameters.at(-1))?.constant);
  });
  const isFree = (node: ast.Expression): boolean =>
    node.kind === 'literal' && !TEMPORAL_AMOUNTS.includes(node.type) && node !== COUNT_ALL.args[0];
  return new Set(parts.filter((node) => isFree(node) && !bound.includes(node)));
}

const REWRITES: Readonly<Record<string, Rewrite>> = {
  'a LIMIT that cuts nothing changes nothing': ({ command: it }) =>
    it.kind === 'from' || it.kind === 'eval' ? [it, command({ kind: 'limit', count: 10_000 })] : undefined,

  'WHERE is the same as EVAL, then WHERE': (place) => {
    const { command: it } = place;
    if (it.kind !== 'where' || it.condition.kind !== 'operation') return undefined;
    return withHelpers(place, opaque(helper(0), it.condition), { ...it, condition: column(helper(0)) });
  },

  'a literal is the same as a field that holds it': ({ command: it, constants }) => {
    const literals = freeLiterals(it);
    const swapped = rewriteCommand(it, (node) => {
      if (node.kind === 'name') return constants.get(node.name);
      const holder = [...constants].find(([, value]) => printExpression(value) === printExpression(node));
      return holder && literals.has(node) ? column(holder[0]) : undefined;
    });
    return ifChanged(it, swapped);
  },

  'a literal is the same as a column that holds it': (place) => {
    const held = [...freeLiterals(place.command)].filter(
      (node) => node.kind === 'literal' && node.value !== null && !Array.isArray(node.value),
    );
    const before = held.flatMap((node, at) => opaque(helper(at), node));
    const changed = rewriteCommand(place.command, (node) =>
      held.includes(node) ? column(helper(held.indexOf(node))) : undefined,
    );
    if (changed.kind !== 'row') return withHelpers(place, before, changed);
    const row = command({ kind: 'row', fields: [field('one', held[0])] });
    return held.length > 0 ? withHelpers(place, [row, ...before], { ...changed, kind: 'eval' }) : undefined;
  },

  'an argument is the same as a column that holds it': (place) => {
    if (place.command.kind === 'row') return undefined;
    const fields: ast.Field[] = [];
    const hoist = (node: ast.Expression): ast.Expression => {
      const inner = withChildren(node, childrenOf(node).map(hoist));
      const isFixed = descendantsOf(node).some((it) => isOfKind(it, 'aggregate', 'grouping', 'search'));
      if (isFixed || childrenOf(node).length === 0) return inner;
      return column(helper(fields.push(field(helper(fields.length), inner)) - 1));
    };
    const changed = rewriteCommand(place.command, (node) => withChildren(node, childrenOf(node).map(hoist)));
    return withHelpers(place, fields.length > 0 ? [command({ kind: 'eval', fields })] : [], changed);
  },

  'IN is the same as a chain of OR': ({ command: it }) => {
    const spelledOut = (node: ast.Expression): ast.Expression | undefined => {
      if (node.kind !== 'operation' || node.operator !== 'in') return undefined;
      const [subject, ...items] = node.args;
      return items.map((item) => operation('==', subject, item)).reduce((all, one) => operation('or', all, one));
    };
    return ifChanged(it, rewriteCommand(it, spelledOut));
  },

  'DROP is the same as KEEP of the rest': ({ command: it, columns }) =>
    it.kind === 'drop' && columns.length > 0 ? [command({ kind: 'keep', columns: columns.map(column) })] : undefined,

  'the filter of a lone aggregate is the same as a WHERE before it': ({ command: it }) => {
    if (it.kind !== 'stats' || it.by.length > 0 || it.aggregates.length !== 1) return undefined;
    const { where: condition, ...aggregate } = it.aggregates[0];
    return condition && [command({ kind: 'where', condition }), { ...it, aggregates: [aggregate] }];
  },
};

/** The queries that ask the same as this one, by a change to the command at a position. */
export function equivalencesAt({ commands, settings, filter }: Probe, at: number, place: Place): Equivalence[] {
  const query = printQuery({ commands, settings });
  const rewritten = Object.entries(REWRITES).flatMap(([rule, rewrite]) => {
    const others = rewrite(place);
    return others
      ? [{ rule, query, parts: [printQuery({ settings, commands: commands.toSpliced(at, 1, ...others) })] }]
      : [];
  });
  return [...rewritten, ...partitionOf({ settings, commands: commands.slice(0, at) }, place.command)].map((it) => ({
    ...it,
    filter,
  }));
}

/** An operator never gives a multivalue, which would be neither true, nor false, nor null. */
function partitionOf({ commands: before, settings }: ast.Query, it: ast.Command): Equivalence[] {
  if (it.kind !== 'where' || it.condition.kind !== 'operation') return [];
  const count = command({ kind: 'stats', aggregates: [field('n', COUNT_ALL)], by: [] });
  const parts = [it.condition, operation('not', it.condition), operation('is null', it.condition)].map((condition) =>
    printQuery({ settings, commands: [...before, { ...it, condition }, count] }),
  );
  const rule = 'p, NOT p and p IS NULL add up to the whole';
  return [{ rule, query: printQuery({ settings, commands: [...before, count] }), parts }];
}
