import type { AnswerColumn } from '../engine/index.ts';
import type { Difference } from './verdict.ts';

export function compareColumnNames(primary: readonly AnswerColumn[], shadow: readonly AnswerColumn[]): Difference[] {
  const show = (column: AnswerColumn | undefined): string => (column ? JSON.stringify(column.name) : 'none');
  return [...(primary.length >= shadow.length ? primary : shadow).keys()]
    .filter((column) => primary.at(column)?.name !== shadow.at(column)?.name)
    .map((column) => ({
      kind: 'columns',
      message: `column ${column + 1}: ${show(primary.at(column))} against ${show(shadow.at(column))}`,
      column,
    }));
}

/** For columns whose names agree. Older releases, CSV and spec files give no `original_types`. */
export function compareColumnTypes(primary: readonly AnswerColumn[], shadow: readonly AnswerColumn[]): Difference[] {
  return primary.flatMap((first, column): Difference[] => {
    const second = shadow[column];
    const show = ({ type, originalTypes = [] }: AnswerColumn): string =>
      first.originalTypes && second.originalTypes ? `${type} (${originalTypes.toSorted().join(', ')})` : type;
    if (show(first) === show(second)) return [];
    return [{ kind: 'types', message: `${first.name}: ${show(first)} against ${show(second)}`, column }];
  });
}
