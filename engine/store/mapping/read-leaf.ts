import type { Json } from '../../common/index.ts';
import type { Scalar } from '../../types/index.ts';
import type { Leaf } from './leaf.ts';
import { malformed } from './scalar-readers.ts';

/** The value is longer than the field's `ignore_above`. */
export const TOO_LONG = Symbol('too long');

export type LeafValue = Scalar | Scalar[] | null | typeof TOO_LONG;

const MAX_TERM_BYTES = 32766;

/** What a field keeps of one value of a document. Throws a ValueFailure. */
export function readLeaf(leaf: Leaf, value: Json): LeafValue {
  let read = value === null ? null : leaf.read(value);
  if (read === null && leaf.nullValue !== null) read = leaf.read(leaf.nullValue);
  if (typeof read !== 'string' || !leaf.column) return read;
  if (read.length > leaf.ignoreAbove) return TOO_LONG;
  if (leaf.normalize) read = leaf.normalize(read);
  if (read.length > MAX_TERM_BYTES / 3 && leaf.mappingType === 'keyword' && Buffer.byteLength(read) > MAX_TERM_BYTES) {
    throw malformed(
      `Document contains at least one immense term in field="${leaf.path}" (whose UTF8 encoding is longer than the max length ${MAX_TERM_BYTES})`,
    );
  }
  return read;
}
