// `SET unmapped_fields`: what a field is in an index that does not map it.
import type { Source } from '../common/index.ts';
import { findConversion } from '../functions/index.ts';
import type { Column, Load } from '../plan/index.ts';
import type { IndexView } from '../store/index.ts';
import type { Analysis } from './analysis.ts';
import { convertBranches } from './union-types.ts';

/** Appends a column for each name that the query uses and the source lacks. Where there are documents, `load` reads them. */
export function addUnmapped(analysis: Analysis, source: Source, hasDocuments: boolean): Load[] {
  const fromSource = hasDocuments && analysis.options.unmappedFields === 'load';
  const columns = [...analysis.scope.unmapped, ...analysis.unmappedAt(source)]
    .filter((name) => !analysis.column(name))
    .map((name) => analysis.newColumn(name, fromSource ? 'keyword' : 'null'));
  if (columns.length > 0) analysis.scope.columns = analysis.scope.columns.filter(({ name }) => name !== '<no-fields>');
  analysis.add(columns);
  return columns.map((column) => ({ column, field: column.name, fromSource }));
}

/** Under `load`, a field that only some indices map is read from the others' `_source`, as a keyword. */
export function loadPartlyMapped(analysis: Analysis, indices: readonly IndexView[], loads: readonly Load[]): Load[] {
  if (analysis.options.unmappedFields !== 'load') return [...loads];
  const isPartlyMapped = (name: string): boolean =>
    indices.some(({ fields }) => fields.has(name)) && indices.some(({ fields }) => !fields.has(name));
  const added: Load[] = [];
  analysis.scope.columns = analysis.scope.columns.map((column) => {
    const { name, type, branches = type === 'unsupported' ? undefined : [column] } = column;
    if (!isPartlyMapped(name) || !branches || branches.some((branch) => branch.type === 'keyword')) return column;
    const keyword = analysis.newColumn(name, 'keyword');
    added.push({ column: keyword, field: name });
    return { ...column, branches: [...branches, keyword] };
  });
  return [...loads, ...added].map((load) =>
    'field' in load && load.column.type === 'keyword' && isPartlyMapped(load.field)
      ? { ...load, fromSource: true }
      : load,
  );
}

/** Such a keyword becomes the mapped type if it can. Text does not. */
export function convertPartlyMapped(analysis: Analysis, source: Source): void {
  if (analysis.options.unmappedFields !== 'load') return;
  const takesKeyword = ({ type }: Column): boolean =>
    !['text', 'dense_vector'].includes(type) &&
    (findConversion(type)?.parameters[0].types.includes('keyword') ?? false);
  convertBranches(analysis, source, (column) => (!column.unusable && takesKeyword(column) ? column.type : undefined));
}
