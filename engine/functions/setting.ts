import { ValueFailure, type ElasticsearchError } from '../common/index.ts';
import type { Argument } from './definition.ts';

/**
 * Reads an argument that names a unit, a format or the like, once for each run of equal values. A bad constant fails
 * the query, with the error that `refuse` makes; a bad value in a column is the ValueFailure that `read` throws.
 */
export function readSetting<T>(
  argument: Argument,
  read: (name: string) => T,
  refuse: (failure: ValueFailure, name: string) => ElasticsearchError,
): (name: string) => T {
  let last: { name: string; setting: T } | undefined;
  const readOnce = (name: string): T => {
    if (last?.name !== name) last = { name, setting: read(name) };
    return last.setting;
  };
  const constant = argument.constant();
  try {
    if (typeof constant === 'string') readOnce(constant);
  } catch (failure) {
    throw failure instanceof ValueFailure ? refuse(failure, constant as string) : failure;
  }
  return readOnce;
}
