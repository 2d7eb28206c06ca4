import { dialectHas, type Dialect, type JsonObject } from '../common/index.ts';
import type { FieldView } from './catalog.ts';
import { flagOf, listOf, objectOf, textOf } from './json-members.ts';
import { fieldKind } from './mapping/field-kinds.ts';
import type { Leaf, Mapping } from './mapping/index.ts';

/** A field, and where its values are. */
export interface StoredField extends FieldView {
  /** The key of its column; for an alias, its target's. */
  readonly indexedKey: string;
  /** The key of the column that ES|QL loads. */
  readonly loadedKey: string;
}

/** `_field_caps` names some types by their family. */
const FAMILIES = new Map([
  ['constant_keyword', 'keyword'],
  ['wildcard', 'keyword'],
  ['match_only_text', 'text'],
  ['semantic_text', 'text'],
  ['token_count', 'integer'],
]);

export function familyOf(mappingType: string): string {
  return FAMILIES.get(mappingType) ?? mappingType;
}

/** Text is loaded from the doc values of a keyword sub-field that is sure to hold all of it, and so comes sorted. */
function delegateOf(leaf: Leaf): Leaf | undefined {
  if (leaf.mappingType !== 'text') return undefined;
  const keyword = leaf.multiFields.find(
    ({ mappingType, definition }) =>
      mappingType === 'keyword' &&
      !definition.normalizer &&
      (flagOf(definition.doc_values, true) || flagOf(definition.store, false)),
  );
  return keyword?.ignoreAbove === Infinity ? keyword : undefined;
}

function sourceFeature(root: JsonObject): string | undefined {
  const source = objectOf(root._source);
  const isWhole = flagOf(source.enabled, true) && listOf(source.includes).length + listOf(source.excludes).length === 0;
  return isWhole ? undefined : 'a field that is loaded from a disabled or filtered [_source]';
}

function fieldOf(leaf: Leaf, root: JsonObject, dialect: Dialect): StoredField {
  const loaded = delegateOf(leaf) ?? leaf;
  const type = dialectHas(dialect, fieldKind(leaf.mappingType)?.since) ? leaf.type : 'unsupported';
  const isFromSource = loaded.column?.order === 'source' && type !== 'unsupported' && type !== 'dense_vector';
  return {
    name: leaf.path,
    type,
    mappingType: familyOf(leaf.mappingType),
    mapping: leaf.definition,
    beyondEngine: leaf.beyondEngine ?? (isFromSource ? sourceFeature(root) : undefined),
    isSet: leaf.mappingType.endsWith('point'),
    indexedKey: leaf.path,
    loadedKey: loaded.path,
  };
}

export function fieldViews(
  mapping: Mapping,
  dialect: Dialect,
): {
  fields: Map<string, StoredField>;
  objects: Set<string>;
  nested: Set<string>;
} {
  const fields = new Map<string, StoredField>();
  const objects = new Set<string>();
  const nested = new Set<string>();
  const nodes = mapping.nodes();
  for (const node of nodes) {
    if (node.isLeaf && node.column) fields.set(node.path, fieldOf(node, mapping.root.definition, dialect));
    else if (!node.isLeaf) (node.isNested ? nested : objects).add(node.path);
  }
  for (const { path, definition } of nodes) {
    const target = definition.type === 'alias' ? fields.get(textOf(definition.path)) : undefined;
    if (target) fields.set(path, { ...target, name: path });
    if (definition.type !== 'passthrough') continue;
    for (const field of [...fields.values()].filter(({ name }) => name.startsWith(`${path}.`))) {
      const name = field.name.slice(path.length + 1);
      if (!fields.has(name)) fields.set(name, { ...field, name });
    }
  }
  for (const [name, definition] of mapping.runtime) {
    const mappingType = textOf(definition.type);
    const type = fieldKind(mappingType)?.type ?? 'unsupported';
    fields.set(name, {
      name,
      type,
      mappingType,
      mapping: definition,
      beyondEngine: 'a runtime field',
      indexedKey: '',
      loadedKey: '',
    });
  }
  return { fields, objects, nested };
}
