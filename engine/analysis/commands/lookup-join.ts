import { placeOf } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import type { IndexView } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { Analysis } from '../analysis.ts';
import { indexColumns } from '../index-columns.ts';
import { checkKeyTypes } from '../join-keys.ts';
import { resolveExpression } from '../resolve-expression.ts';
import { takeOnTrust } from '../untyped.ts';
import { resolveJoinCondition } from './join-condition.ts';
import type { Column } from '../../plan/index.ts';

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
  const message = `Unknown column [${key.name}] in ${side} side of join`;
  return side === 'left' ? analysis.failAsUnknown(key, message) : analysis.fail(key.source, message);
}

function joinOnTrust(analysis: Analysis, { source, on, condition }: ast.LookupJoin): void {
  const keys = on.flatMap((key) => {
    const left = findKey(analysis, key, 'left', analysis.scope.columns);
    return left ? { left, field: key.name } : [];
  });
  const loads = takeOnTrust(analysis);
  const comparisons = [condition && resolveExpression(analysis, condition)].filter((it) => it !== undefined);
  analysis.push({ kind: 'join', source, keys, comparisons, filters: [], loads });
}

export function analyzeLookupJoin(analysis: Analysis, command: ast.LookupJoin): void {
  const index = findLookupIndex(analysis, command.index);
  if (!index) return analysis.isStopped ? undefined : joinOnTrust(analysis, command);
  const { columns } = indexColumns(analysis, [index]);
  const { source, condition } = command;
  if (condition) {
    const loads = columns.map((column) => ({ column, field: column.name }));
    analysis.push({ kind: 'join', source, index, loads, ...resolveJoinCondition(analysis, condition, columns) });
    analysis.scope.columns = analysis.scope.columns.map((it) =>
      columns.includes(it) ? { ...it, field: undefined } : it,
    );
    return;
  }
  const keys = command.on.flatMap((key) => {
    const left = findKey(analysis, key, 'left', analysis.scope.columns);
    const right = findKey(analysis, key, 'right', columns);
    if (!left || !right) return [];
    checkKeyTypes(analysis, key.source, left, right, true);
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
  analysis.push({ kind: 'join', source, index, keys, comparisons: [], filters: [], loads });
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
