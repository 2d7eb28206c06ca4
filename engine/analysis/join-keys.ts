import { unsupported, type Source } from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import type { Column } from '../plan/index.ts';
import { SIGNED_NUMBERS, withoutText, type Types } from '../types/index.ts';
import { upperName, type Analysis } from './analysis.ts';

type Key = Pick<Column, 'name' | 'type' | 'isUntyped'>;

const JOINABLE: Types = ['boolean', ...SIGNED_NUMBERS, 'keyword', 'datetime', 'date_nanos', 'ip'];

/** The right key of a lookup must also be of a type that an index can be asked for. */
export function checkKeyTypes(analysis: Analysis, source: Source, left: Key, right: Key, isLookup: boolean): void {
  const isNull = left.type === 'null' || right.type === 'null';
  if (left.isUntyped || right.isUntyped || (isNull && dialectHas(analysis.context.dialect, 'null_as_join_key'))) return;
  if (left.type === 'unsigned_long' && SIGNED_NUMBERS.includes(right.type))
    throw unsupported('a join of an unsigned_long with a signed number');
  const bothNumbers = SIGNED_NUMBERS.includes(left.type) && SIGNED_NUMBERS.includes(right.type);
  const rightField = `right field [${right.name}] of type [${upperName(right.type)}]`;
  if (!bothNumbers && withoutText(left.type) !== withoutText(right.type)) {
    const leftField = `left field [${left.name}] of type [${upperName(left.type)}]`;
    analysis.refuse(source, `${isLookup ? 'JOIN ' : ''}${leftField} is incompatible with ${rightField}`);
  } else if (isLookup && !JOINABLE.includes(right.type)) {
    analysis.refuse(source, `JOIN with ${rightField} is not supported`);
  }
}
