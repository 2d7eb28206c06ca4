import { illegalArgument, isJsonArray, unsupported, type Json } from '../../common/index.ts';
import { runtimeReader, textOf } from '../../store/index.ts';
import { DATES, type Scalar } from '../../types/index.ts';
import { shardFailure, sortJson, sortsByFloat, type SortKey } from './search-sort.ts';

const refusal = (reason: string): Error => shardFailure('illegal_argument_exception', reason);
const WHOLE = /^-?\d+$/;

/** Undefined if the value is none of the key's type. */
function scalarOf(value: Json, key: SortKey): Scalar | undefined {
  const { field, type, mapping = {} } = key;
  const text = textOf(value);
  if (type === 'keyword') return text;
  if (type === 'boolean') return { true: true, 1: true, false: false, 0: false }[text];
  if (type === 'integer' || type === 'long') {
    if (WHOLE.test(text)) return type === 'long' ? BigInt(text) : Number(text);
    if (Number.isNaN(Number(text))) return undefined;
    throw unsupported(`[${text}] in [search_after] for the field [${field}]`);
  }
  if (type === 'double') {
    if (Number.isNaN(Number(text))) return undefined;
    return sortsByFloat(key) ? Math.fround(Number(text)) : Number(text);
  }
  if (DATES.includes(type) && typeof value !== 'string' && WHOLE.test(text)) return BigInt(text);
  const view = { name: 'value', type, mappingType: textOf(mapping.type), mapping };
  return runtimeReader(view)(JSON.stringify({ value: text }))[0];
}

/** The sort values that `search_after` stands for. Undefined is a missing value. */
export function cursorOf(given: Json, keys: readonly SortKey[]): (Scalar | undefined)[] {
  if (!isJsonArray(given)) throw illegalArgument('[search_after] must be an array');
  if (given.length === 0) throw illegalArgument('Values must contains at least one value.');
  if (keys.length === 0) throw refusal('Sort must contain at least one field.');
  if (given.length !== keys.length)
    throw refusal(`search_after has ${given.length} value(s) but sort has ${keys.length}.`);
  return keys.map((key, i) => {
    const [value, missing] = [given[i], sortJson(undefined, key)];
    if (value === null ? missing === null : missing !== null && textOf(value) === textOf(missing)) return undefined;
    const scalar = value === null ? undefined : scalarOf(value, key);
    if (scalar === undefined) throw refusal(`Failed to parse search_after value for field [${key.field}].`);
    return scalar;
  });
}
