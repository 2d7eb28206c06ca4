// Builds syntax trees. They have no sources: a tree is always printed before it is run.
import { NO_SOURCE as source, type ast, type DataType, type Value } from '../engine/index.ts';

type WithoutSource<T> = T extends unknown ? Omit<T, 'source'> : never;

export function literal(type: DataType, value: Value): ast.Literal {
  return { kind: 'literal', source, type, value };
}

export const NULL = literal('null', null);

export function column(name: string): ast.Name {
  return { kind: 'name', source, name };
}

export function call(name: string, ...args: ast.Expression[]): ast.Call {
  return { kind: 'call', source, name: name.toUpperCase(), args };
}

export function operation(operator: ast.Operator, ...args: ast.Expression[]): ast.Operation {
  return { kind: 'operation', source, operator, args };
}

export function cast(value: ast.Expression, type: DataType): ast.Cast {
  return { kind: 'cast', source, value, type };
}

export function field(name: string | undefined, value: ast.Expression): ast.Field {
  return { source, name, value };
}

export function renaming(from: string, to: string): ast.Renaming {
  return { source, from: column(from), to };
}

export function command(parts: WithoutSource<ast.Command>): ast.Command {
  return { ...parts, source };
}

export const COUNT_ALL = call('count', literal('keyword', '*'));
