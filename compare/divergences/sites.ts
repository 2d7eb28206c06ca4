import {
  childrenOf,
  descendantsOf,
  expressionsOf,
  findFunction,
  factsOf,
  DEFAULT_DIALECT,
  NO_SCHEMA,
  type QueryFacts,
  type ast,
  type Cell,
  type Engine,
  type IndexView,
  type JsonObject,
} from '../../engine/index.ts';
import { isLatentError, type ErrorText } from '../latent-errors.ts';

/** A query, and each of its expressions. */
export interface Suspect extends QueryFacts {
  readonly commands: readonly ast.Command[];
  readonly sites: readonly Site[];
  /** The request's. */
  readonly filter?: JsonObject;
  /** Whether a part of the query fails like this on some row, if it is evaluated on all. */
  canFailWith(error: ErrorText): boolean;
  /** Those that FROM reads. None without an engine that has the data. */
  readonly indices: readonly IndexView[];
}

/** One call, operation or cast in a query. */
export interface Site {
  readonly node: ast.Expression;
  readonly name: string;
  readonly args: readonly ast.Expression[];
  readonly command: ast.Command;
  /** All that it is computed from, at any depth. A column that the query computed gives way to its expression. */
  readonly inputs: readonly ast.Expression[];
}

/** The operator, or the function's own name in lower case. A cast is `::`. */
export function nameOf(node: ast.Expression): string | undefined {
  if (node.kind === 'call') return findFunction(node.name)?.name;
  if (node.kind === 'operation') return node.operator;
  return node.kind === 'cast' ? '::' : undefined;
}

export function isConstant(node: ast.Expression): boolean {
  return descendantsOf(node).every(({ kind }) => kind !== 'name');
}

export function isConversion(node: ast.Expression): boolean {
  return /^(::|to_(?!lower|upper|base64))/.test(nameOf(node) ?? '');
}

export function mentions(node: ast.Expression, { source }: ast.Expression): boolean {
  return descendantsOf(node).some((part) => part.source.text === source.text);
}

export function stringOf(node: ast.Expression | undefined): string | undefined {
  return node?.kind === 'literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function suspectOf(commands: readonly ast.Command[], engine: Engine | undefined, filter?: JsonObject): Suspect {
  const schema = { ...NO_SCHEMA, ...(engine && { catalog: engine.catalog }) };
  const facts = factsOf({ commands }, schema, engine?.dialect ?? DEFAULT_DIALECT);
  const sites: Site[] = [];
  const parts = new Map<ast.Expression, readonly ast.Expression[]>();
  const visit = (node: ast.Expression, command: ast.Command): readonly ast.Expression[] => {
    const meaning = facts.meanings.get(node) ?? node;
    if (node.kind === 'name') return parts.get(meaning) ?? [meaning];
    const [name, args] = [nameOf(node), childrenOf(node)];
    const inputs = [...new Set(args.flatMap((argument) => visit(argument, command)))];
    if (name !== undefined) sites.push({ node, name, args, command, inputs });
    parts.set(node, [node, ...inputs]);
    return [node, ...inputs];
  };
  for (const command of commands) for (const expression of expressionsOf(command)) visit(expression, command);
  const [source] = commands;
  const indices =
    source.kind === 'from' ? engine?.catalog.resolve(source.indices, BigInt(Date.now())).indices : undefined;
  const canFailWith = (error: ErrorText): boolean => engine !== undefined && isLatentError(error, commands, engine);
  return { commands, sites, filter, ...facts, canFailWith, indices: indices ?? [] };
}

/** The operands of a chain of one operator, such as `a AND b AND c`. */
export function operandsOf(node: ast.Expression, ...operators: readonly string[]): ast.Expression[] {
  return operators.includes(nameOf(node) ?? '')
    ? childrenOf(node).flatMap((it) => operandsOf(it, ...operators))
    : [node];
}

export function sitesNamed(sites: readonly Site[], ...names: readonly string[]): Site[] {
  return sites.filter(({ name }) => names.includes(name));
}

/** The comparisons of a column with constants, which Elasticsearch may hand to Lucene if a filter uses them. */
export function fieldFilters({ commands, sites, constants }: Suspect): Site[] {
  const isFilter = (it: ast.Command): boolean =>
    it.kind === 'where' || (it.kind === 'stats' && it.aggregates.some(({ where }) => where));
  const last = commands.findLastIndex(isFilter);
  return sitesNamed(sites, '==', '!=', 'in', '<', '<=', '>', '>=').filter(({ command, args }) => {
    const variables = args.filter((argument) => !constants.of(argument));
    const isField = (it: ast.Expression): boolean => it.kind === 'name' || (it.kind === 'cast' && isField(it.value));
    return commands.indexOf(command) <= last && variables.length === 1 && isField(variables[0]);
  });
}

/** Those of the filters whose field is mapped as one of the types. */
export function filtersOn(suspect: Suspect, ...types: readonly string[]): Site[] {
  return fieldFilters(suspect).filter(({ inputs }) => inputs.some((input) => isFieldOf(suspect, input, types)));
}

export function isFieldOf({ indices }: Suspect, node: ast.Expression, types: readonly string[]): boolean {
  return node.kind === 'name' && indices.some(({ fields }) => types.includes(fields.get(node.name)?.mappingType ?? ''));
}

export function isUnindexed({ indices }: Pick<Suspect, 'indices'>, node: ast.Expression): boolean {
  return node.kind === 'name' && indices.some(({ fields }) => fields.get(node.name)?.mapping.index === false);
}

/** Whether an argument of one of these functions is a constant that passes the test. */
export function hasConstant(
  { sites, constants }: Suspect,
  names: readonly string[],
  test: (value: Cell) => boolean,
): boolean {
  const passes = (node: ast.Expression): boolean => {
    const constant = constants.of(node);
    return constant !== undefined && test(constant.value);
  };
  return sitesNamed(sites, ...names).some(({ args }) => args.some(passes));
}

/** `IS NOT NULL`, or a pattern that comes to that. */
export function asksForAnyValue({ name, args }: Site): boolean {
  const pattern = stringOf(args.at(1)) ?? '';
  return (
    name === 'is not null' ||
    (name === 'like' && /^\*+$/.test(pattern)) ||
    (name === 'rlike' && /^(\.\*)+$/.test(pattern))
  );
}
