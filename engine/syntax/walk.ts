import type { Command, Expression, Field, Query } from './ast.ts';

export function childrenOf(expression: Expression): readonly Expression[] {
  if (expression.kind === 'cast') return [expression.value];
  return 'args' in expression ? expression.args : [];
}

/** A copy with other children, as many as `childrenOf` gave. */
export function withChildren(expression: Expression, children: readonly Expression[]): Expression {
  if (expression.kind === 'cast') return { ...expression, value: children[0] };
  return 'args' in expression ? { ...expression, args: children } : expression;
}

/** The expression and all that is inside it, each parent before its children. */
export function descendantsOf(expression: Expression): Expression[] {
  const found: Expression[] = [];
  const visit = (node: Expression): void => {
    found.push(node);
    childrenOf(node).forEach(visit);
  };
  visit(expression);
  return found;
}

/** The outermost expressions of a command, in the order of their use, with the columns that it reads by their plain name. */
export function expressionsOf(command: Command): readonly Expression[] {
  switch (command.kind) {
    case 'row':
    case 'eval':
      return command.fields.map(({ value }) => value);
    case 'where':
      return [command.condition];
    case 'sort':
      return command.keys.map(({ value }) => value);
    case 'stats':
    case 'inline stats':
      return [
        ...command.by.map(({ value }) => value),
        ...command.aggregates.flatMap(({ value, where }) => (where ? [value, where] : [value])),
      ];
    case 'dissect':
    case 'grok':
    case 'parse':
      return [command.input];
    case 'keep':
    case 'drop':
      return command.columns.filter((column) => column.kind === 'name');
    case 'rename':
      return command.renamings.map(({ from }) => from);
    case 'mv_expand':
      return [command.column];
    case 'enrich':
      return command.on ? [command.on] : [];
    case 'lookup join':
      return command.condition ? [command.condition] : command.on;
    case 'limit by':
      return command.keys;
    case 'fuse':
      return [command.score, command.group, ...command.keys];
    case 'mmr':
      return command.query ? [command.query, command.field] : [command.field];
    case 'unsupported':
      return command.reads;
    case 'fork':
      return command.branches.flat().flatMap(expressionsOf);
    case 'from':
    case 'show info':
    case 'metrics_info':
    case 'ts_info':
    case 'limit':
    case 'sample':
      return [];
  }
}

/** The name of the column that a field of ROW, EVAL or STATS makes. */
export function nameOfField({ name, value, source }: Field): string {
  return name ?? (value.kind === 'name' ? value.name : source.text);
}

/** The queries that stand directly within a command, in FROM or after IN. */
export function subqueriesOf(command: Command): readonly Query[] {
  if (command.kind === 'from') return command.subqueries ?? [];
  const nodes = expressionsOf(command).flatMap(descendantsOf);
  return nodes.flatMap((node) => (node.kind === 'in subquery' ? node.query : []));
}

/** The commands of a query and of all its subqueries. Those of a FORK's branches stay within it. */
export function withSubqueries({ commands }: Query): Command[] {
  return commands.flatMap((command) => [...subqueriesOf(command).flatMap(withSubqueries), command]);
}

/** The word that a command goes by, in upper case. */
export function commandName(command: Command): string {
  if (command.kind === 'from' && command.isTimeSeries) return 'TS';
  return ('name' in command ? command.name : command.kind).toUpperCase();
}
