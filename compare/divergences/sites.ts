import { childrenOf, descendantsOf, expressionsOf, findFunction, nameOfField, type ast } from '../../engine/index.ts';

/** One call, operation or cast in a query. */
export interface Site {
  readonly node: ast.Expression;
  readonly name: string;
  readonly args: readonly ast.Expression[];
  readonly command: ast.Command;
  /** All that it is computed from, at any depth. A column that ROW or EVAL set gives way to its expression. */
  readonly inputs: readonly ast.Expression[];
}

/** The operator, or the function's own name in lower case. A cast is `::`. */
export function nameOf(node: ast.Expression): string | undefined {
  if (node.kind === 'call') return findFunction(node.name, '9')?.name;
  if (node.kind === 'operation') return node.operator;
  return node.kind === 'cast' ? '::' : undefined;
}

export function isConstant(node: ast.Expression): boolean {
  return descendantsOf(node).every(({ kind }) => kind !== 'name');
}

export function isNull(node: ast.Expression): boolean {
  return node.kind === 'literal' && node.value === null;
}

export function isZero(node: ast.Expression): boolean {
  return node.kind === 'literal' && (node.value === 0 || node.value === 0n);
}

export function stringOf(node: ast.Expression | undefined): string | undefined {
  return node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function sitesOf(commands: readonly ast.Command[]): Site[] {
  const sites: Site[] = [];
  const defined = new Map<string, readonly ast.Expression[]>();
  const visit = (node: ast.Expression, command: ast.Command): readonly ast.Expression[] => {
    if (node.kind === 'name') return defined.get(node.name) ?? [node];
    const [name, args] = [nameOf(node), childrenOf(node)];
    const inputs = [...new Set(args.flatMap((argument) => visit(argument, command)))];
    if (name !== undefined) sites.push({ node, name, args, command, inputs });
    return [node, ...inputs];
  };
  for (const command of commands) {
    if (command.kind === 'row' || command.kind === 'eval') {
      for (const field of command.fields) defined.set(nameOfField(field), visit(field.value, command));
    } else {
      for (const expression of expressionsOf(command)) visit(expression, command);
    }
    if (command.kind === 'stats') defined.clear();
  }
  return sites;
}

export function sitesNamed(sites: readonly Site[], ...names: readonly string[]): Site[] {
  return sites.filter(({ name }) => names.includes(name));
}

/** The comparisons of a column with constants in a WHERE, which Elasticsearch may hand to Lucene. */
export function fieldFilters(sites: readonly Site[]): Site[] {
  return sitesNamed(sites, '==', '!=', 'in', '<', '<=', '>', '>=').filter(({ command, args }) => {
    const variables = args.filter((argument) => !isConstant(argument));
    return command.kind === 'where' && variables.length === 1 && variables[0].kind === 'name';
  });
}
