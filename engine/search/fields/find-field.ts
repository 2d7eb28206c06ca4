import { unsupported } from '../../common/index.ts';
import { textOf, type FieldView, type IndexView } from '../../store/index.ts';
import { SPATIALS } from '../../types/index.ts';
import { flattenedField, FlattenedKeyField, keywordField, VersionField } from './keyword-fields.ts';
import { BooleanField, OrderedField, RangeField } from './ordered-fields.ts';
import { scaleOf } from './scales.ts';
import type { SearchField } from './search-field.ts';
import { IdField, IndexNameField, OpaqueField } from './special-fields.ts';
import { StringField } from './string-field.ts';
import { TextField } from './text-field.ts';

const METADATA_BEYOND_ENGINE = [
  '_routing',
  '_seq_no',
  '_version',
  '_source',
  '_tier',
  '_tsid',
  '_field_names',
  '_index_mode',
];
const WITHOUT_TEXT = ['binary', 'dense_vector', 'histogram'];

function mappedField(index: IndexView, field: FieldView, now: bigint): SearchField {
  const { name, mapping, unsupportedMapping } = field;
  if (unsupportedMapping) throw unsupported(unsupportedMapping);
  const type = textOf(mapping.type);
  const block = index.indexed(name);
  if (type === 'text' || type === 'match_only_text') return new TextField(index, field);
  if (field.type === 'keyword') return keywordField(index, field);
  if (type === 'version') return new VersionField(index, field);
  if (type === 'flattened') return flattenedField(index, field);
  if (SPATIALS.includes(field.type)) {
    const refusal = `Geometry fields do not support exact searching, use dedicated geometry queries instead: [${name}]`;
    return new OpaqueField(name, type, block, refusal);
  }
  if (WITHOUT_TEXT.includes(type)) {
    const refusal =
      type === 'binary'
        ? 'Binary fields do not support searching'
        : `Field [${name}] of type [${type}] doesn't support term queries`;
    return new OpaqueField(name, type, block, refusal);
  }
  const scale = scaleOf(type.replace(/_range$/, ''), mapping, now);
  if (!scale) throw unsupported(`searching a field of type [${type}], such as [${name}],`);
  const Field = type === 'boolean' ? BooleanField : type.endsWith('_range') ? RangeField : OrderedField;
  return new Field(field, block, scale);
}

function flattenedKey(index: IndexView, name: string): SearchField | undefined {
  for (let dot = name.indexOf('.'); dot > 0; dot = name.indexOf('.', dot + 1)) {
    const root = index.fields.get(name.slice(0, dot));
    if (root?.mappingType === 'flattened') return new FlattenedKeyField(index, root, name.slice(dot + 1));
  }
  return undefined;
}

/** Undefined for a name that the index does not map. */
export function findField(index: IndexView, name: string, now: bigint): SearchField | undefined {
  if (name === '_id') return new IdField(index);
  if (name === '_index') return new IndexNameField(index);
  if (name === '_ignored') return new StringField(name, name, { block: index.metadata(name), isScored: true });
  if (METADATA_BEYOND_ENGINE.includes(name)) throw unsupported(`searching the field [${name}]`);
  const included = index.includedNested?.find((path) => name.startsWith(`${path}.`));
  if (included) throw unsupported(`searching the nested field [${included}] through its parent`);
  const field = index.fields.get(name);
  return field ? mappedField(index, field, now) : flattenedKey(index, name);
}
