import {
  JsonNumber,
  printDouble,
  printQuery,
  TEMPORAL_AMOUNTS,
  typeModule,
  type ast,
  type Json,
  type JsonObject,
  type QueryRequest,
  type Scalar,
} from '../engine/index.ts';
import { cast, column } from './nodes.ts';
import { rewriteCommand } from './rewrite.ts';

export const PARAMETER_STYLES = ['anonymous', 'positional', 'named'] as const;

/** A generated request. */
export interface Probe extends ast.Query {
  readonly filter?: JsonObject;
  /** Its literals are sent as `params`, marked in this style. */
  readonly parameters?: (typeof PARAMETER_STYLES)[number];
}

const STAND_IN = /parameter_(\d+)_/g;

/** The grammar wants these written out. */
function isFixed(node: ast.Expression): boolean {
  if (node.kind === 'operation') return node.operator === 'like' || node.operator === 'rlike';
  return node.kind === 'call' && /^count$/i.test(node.name) && node.args.some(({ kind }) => kind === 'literal');
}

function jsonOf({ type, value }: ast.Literal): Json {
  if (value === null || typeof value === 'boolean') return value;
  if (type === 'double') return new JsonNumber(printDouble(value as number));
  const text = typeModule(type).print(value as Scalar);
  return type === 'integer' || type === 'long' ? new JsonNumber(text) : text;
}

export function requestOf({ filter, parameters, ...tree }: Probe): QueryRequest {
  const extras = filter && { filter };
  if (!parameters) return { query: printQuery(tree), ...extras };

  const values: Json[] = [];
  const withStandIns = tree.commands.map((command) =>
    rewriteCommand(command, (node) => {
      if (isFixed(node)) return node;
      if (node.kind !== 'literal' || Array.isArray(node.value) || TEMPORAL_AMOUNTS.includes(node.type))
        return undefined;
      const standIn = column(`parameter_${values.push(jsonOf(node)) - 1}_`);
      const isTyped =
        node.type === 'null' || (node.value !== null && /^(boolean|integer|double|keyword)$/.test(node.type));
      return isTyped ? standIn : cast(standIn, node.type);
    }),
  );
  const params: Json[] = [];
  const query = printQuery({ ...tree, commands: withStandIns }).replace(STAND_IN, (_, at: string) => {
    const [value, name] = [values[Number(at)], `p${params.length + 1}`];
    params.push(parameters === 'named' ? { [name]: value } : value);
    return { anonymous: '?', positional: `?${params.length}`, named: `?${name}` }[parameters];
  });
  return { query, ...(params.length > 0 && { params }), ...extras };
}
