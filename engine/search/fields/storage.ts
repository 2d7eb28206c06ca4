import { unsupported } from '../../common/index.ts';
import { flagOf, type FieldView } from '../../store/index.ts';
import { fault } from '../faults.ts';

export function isIndexed({ mapping }: FieldView): boolean {
  return flagOf(mapping.index, true);
}

/** A field that is not indexed is searched through its doc values, if it has any. */
export function isSearchable(field: FieldView): boolean {
  if (field.mappingType === 'binary') return flagOf(field.mapping.doc_values, false);
  return isIndexed(field) || (field.type !== 'text' && flagOf(field.mapping.doc_values, true));
}

export function requireSearchable(field: FieldView): void {
  if (isSearchable(field)) return;
  const nor = field.type === 'text' ? '' : ' nor has doc values';
  throw fault(`Cannot search on field [${field.name}] since it is not indexed${nor}.`);
}

/** Whether its terms score by BM25; if not, they all score alike. */
export function isScored(field: FieldView): boolean {
  const { similarity = 'BM25', type } = field.mapping;
  if (similarity !== 'BM25' && similarity !== 'boolean')
    throw unsupported(`a custom similarity, as on [${field.name}],`);
  return isIndexed(field) && similarity === 'BM25' && type !== 'wildcard' && type !== 'match_only_text';
}
