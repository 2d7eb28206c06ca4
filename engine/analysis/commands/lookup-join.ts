import { placeOf, unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import type { IndexView } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import { SIGNED_NUMBERS, withoutText, type Types } from '../../types/index.ts';
import { upperName, type Analysis } from '../analysis.ts';
import { indexColumns } from '../index-columns.ts';
import { takeOnTrust } from '../untyped.ts';
import type { Column } from '../../plan/index.ts';

const JOINABLE: Types = ['boolean', ...SIGNED_NUMBERS, 'keyword', 'datetime', 'date_nanos', 'ip'];

export function findLookupIndex(analysis: Analysis, { name, source }: ast.Name): IndexView | undefined {
  const { indices } = analysis.schema.catalog.resolve([name], analysis.context.now);
  if (indices.length === 0)
    return analysis.schema.trusts ? undefined : analysis.fail(source, `Unknown index [${name}]`);
  const rule = `Lookup Join requires a single lookup mode index; [${name}] resolves to`;
  if (indices.length > 1) return analysis.fail(source, `${rule} [${indices.length}] indices`);
  const [index] = indices;
  return index.mode === 'lookup' ? index : analysis.fail(source, `${rule} [${index.name}] in [${index.mode}] mode`);
}

function findKey(analysis: Analysis, key: ast.Name, side: string, columns: readonly Column[]): Column | undefined {
  const column = columns.find(({ name }) => name === key.name);
  if (column) return column.unusable ? analysis.fail(key.source, column.unusable.message) : column;
  return analysis.fail(key.source, `Unknown column [${key.name}] in ${side} side of join`);
}

function checkKeyTypes(analysis: Analysis, { source }: ast.Name, left: Column, right: Column): void {
  if (left.type === 'unsigned_long' && SIGNED_NUMBERS.includes(right.type))
    throw unsupported('LOOKUP JOIN of an unsigned_long with a signed number');
  const bothNumbers = SIGNED_NUMBERS.includes(left.type) && SIGNED_NUMBERS.includes(right.type);
  const rightField = `right field [${right.name}] of type [${upperName(right.type)}]`;
  if (!bothNumbers && withoutText(left.type) !== withoutText(right.type)) {
    const leftField = `left field [${left.name}] of type [${upperName(left.type)}]`;
    analysis.refuse(source, `JOIN ${leftField} is incompatible with ${rightField}`);
  } else if (!JOINABLE.includes(right.type)) {
    analysis.refuse(source, `JOIN with ${rightField} is not supported`);
  }
}

function joinOnTrust(analysis: Analysis, { source, on }: ast.LookupJoin): void {
  const keys = on.flatMap((key) => {
    const left = findKey(analysis, key, 'left', analysis.scope.columns);
    return left ? { left, field: key.name } : [];
  });
  analysis.push({ kind: 'join', source, keys, loads: takeOnTrust(analysis) });
}

export function analyzeLookupJoin(analysis: Analysis, command: ast.LookupJoin): void {
  const index = findLookupIndex(analysis, command.index);
  if (!index) return analysis.isStopped ? undefined : joinOnTrust(analysis, command);
  const { columns } = indexColumns(analysis, [index]);
  const keys = command.on.flatMap((key) => {
    const left = findKey(analysis, key, 'left', analysis.scope.columns);
    const right = findKey(analysis, key, 'right', columns);
    if (!left || !right) return [];
    if (!left.isUntyped) checkKeyTypes(analysis, key, left, right);
    return [{ left, field: key.name }];
  });
  // A joined column is no field of the FROM indices, so it cannot be searched.
  const added = columns
    .filter(({ name }) => !keys.some(({ field }) => field === name))
    .map((column) => ({ ...column, field: undefined }));
  // Without a KEEP after it, Elasticsearch looks up all the fields of the lookup index.
  if (analysis.scope.rest.some(({ kind }) => kind === 'keep')) for (const column of added) analysis.loaded.add(column);
  analysis.add(added);
  const loads = added.map((column) => ({ column, field: column.name }));
  analysis.push({ kind: 'join', source: command.source, index, keys, loads });
}

/** From 9.x on, a SORT whose order a later LOOKUP JOIN may undo is warned about, unless another SORT follows. */
export function warnOfLostOrder({ scope: { done }, context }: Analysis): void {
  if (!dialectHas(context.dialect, 'lookup_join_lost_order_warning')) return;
  const last = done.findLastIndex(({ kind }) => kind === 'sort' || kind === 'stats');
  if (done[last]?.kind !== 'sort' || !done.slice(last).some(({ kind }) => kind === 'lookup join')) return;
  const advice = 'add another SORT after the LOOKUP JOIN if order is required';
  context.warnings.add(
    `Line ${placeOf(done[last].source)}: SORT is followed by a LOOKUP JOIN which does not preserve order; ${advice}`,
  );
}
