import { Block } from '../columns/index.ts';
import { unsupported } from '../common/index.ts';
import type { IndexView } from '../store/index.ts';
import type { DataType } from '../types/index.ts';

/** An index that lacks the field, or has it with another type, gives nulls. */
export function loadField(index: Pick<IndexView, 'fields' | 'length' | 'column'>, name: string, type: DataType): Block {
  const field = index.fields.get(name);
  if (field?.type !== type || type === 'unsupported') return Block.ofNulls(index.length);
  if (field.unsupportedMapping) throw unsupported(`${field.unsupportedMapping} on the field [${name}]`);
  return index.column(name);
}
