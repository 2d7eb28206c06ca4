import { isList, withoutText, type DataType, type Value } from '../../types/index.ts';
import type { CallSite, Kernel } from '../definition.ts';
import { argumentName } from '../type-check.ts';

export function typeOfFirst({ args }: CallSite): DataType {
  return withoutText(args[0].type);
}

/** A kernel over the values of its only argument. */
export function overList<T>(run: (values: T[]) => Value): Kernel {
  return { shape: 'row', modes: ['list'], run };
}

export function refusal(call: CallSite, index: number, rule: string): string {
  return `${argumentName(index)} of [${call.source.text}] ${rule}, received [${call.args[index].name}]`;
}

/** Refuses an argument that varies by row. Also a list, on which Elasticsearch fails with a server error. */
export function checkSingleConstant(call: CallSite, index: number): string | undefined {
  const value = call.args[index].constant();
  if (value === undefined) return refusal(call, index, 'must be a constant');
  return isList(value) ? refusal(call, index, 'must be a single value') : undefined;
}

/** 1 for `ASC` and -1 for `DESC`, in any letter case. */
export function directionOf(order: Value | undefined): number | undefined {
  const name = typeof order === 'string' ? order.toUpperCase() : undefined;
  return name === 'ASC' ? 1 : name === 'DESC' ? -1 : undefined;
}

/** An order as Elasticsearch quotes it in an error: a list shows the bytes of its strings. */
export function printOrder(order: string | readonly string[]): string {
  if (typeof order === 'string') return order;
  const bytes = (text: string): string => [...Buffer.from(text)].map((byte) => byte.toString(16)).join(' ');
  return `[${order.map((text) => `[${bytes(text)}]`).join(', ')}]`;
}
