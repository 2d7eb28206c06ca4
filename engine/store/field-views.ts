import { REPRESENTABLES, TYPES_SINCE } from '../types/index.ts';
import type { JsonObject } from '../common/index.ts';
import { isSince, type Dialect } from '../dialect/index.ts';
import type { FieldView } from './catalog.ts';
import { flagOf, objectOf, stringsOf, textOf } from './json-members.ts';
import { fieldKind, type Leaf, type Mapping } from './mapping/index.ts';

/** A field, and where its values are. */
export interface StoredField extends FieldView {
  /** The key of its column; for an alias, its target's. A runtime field has none. */
  readonly indexedKey?: string;
  /** The key of the column that ES|QL loads. */
  readonly loadedKey?: string;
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

function holdsPlainText({ mappingType, definition }: Leaf): boolean {
  return (
    mappingType === 'keyword' &&
    !definition.normalizer &&
    (flagOf(definition.doc_values, true) || flagOf(definition.store, false))
  );
}

/**
 * Text is loaded from a keyword where it can be, and then comes sorted and distinct: from its first keyword sub-field
 * if that has no `ignore_above`, or from the keyword that it is a sub-field of, even if that has one.
 */
function delegateOf(leaf: Leaf, parent: Leaf | undefined): Leaf | undefined {
  if (leaf.mappingType !== 'text') return undefined;
  if (parent && holdsPlainText(parent)) return parent;
  const keyword = flagOf(leaf.definition.store, false) ? undefined : leaf.multiFields.find(holdsPlainText);
  return keyword?.ignoreAbove === Infinity ? keyword : undefined;
}

/** What the `_source` of a mapping keeps of each document. */
export function sourceFilterOf({ root }: Mapping): {
  isEnabled: boolean;
  includes: string[];
  excludes: string[];
  isWhole: boolean;
} {
  const source = objectOf(root.definition._source);
  const [isEnabled, includes, excludes] = [
    flagOf(source.enabled, true),
    stringsOf(source.includes),
    stringsOf(source.excludes),
  ];
  return { isEnabled, includes, excludes, isWhole: isEnabled && includes.length + excludes.length === 0 };
}

const LOST_SOURCE = 'loading from a disabled or filtered [_source]';

function leafFields(mapping: Mapping, leaves: readonly Leaf[], dialect: Dialect): StoredField[] {
  const parents = new Map(leaves.flatMap((leaf) => leaf.multiFields.map((field) => [field, leaf])));
  const copyTargets = new Set(leaves.flatMap(({ copyTo }) => copyTo));
  const { isWhole } = sourceFilterOf(mapping);
  return leaves.map((leaf) => {
    const loaded = delegateOf(leaf, parents.get(leaf)) ?? leaf;
    const type = isSince(dialect, TYPES_SINCE[leaf.type]) ? leaf.type : 'unsupported';
    const isFromSource =
      loaded.column?.order === 'source' && !flagOf(loaded.definition.store, false) && REPRESENTABLES.includes(type);
    return {
      name: leaf.path,
      type,
      mappingType: familyOf(leaf.mappingType),
      mapping: leaf.definition,
      unsupportedMapping: leaf.unsupportedMapping ?? (isFromSource && !isWhole ? LOST_SOURCE : undefined),
      // The fields that copy to one are read from `_source` in the order of their hashes.
      isSet: leaf.mappingType.endsWith('point') || (isFromSource && copyTargets.has((parents.get(leaf) ?? leaf).path)),
      indexedKey: leaf.path,
      loadedKey: loaded.path,
    };
  });
}

function runtimeField(mapping: Mapping, name: string, definition: JsonObject): StoredField {
  const mappingType = textOf(definition.type);
  const isPlain = definition.script === undefined && mappingType !== 'geo_point';
  const unsupportedMapping = !isPlain
    ? 'a scripted or spatial runtime field'
    : sourceFilterOf(mapping).isWhole
      ? undefined
      : LOST_SOURCE;
  return {
    name,
    type: fieldKind(mappingType)?.type ?? 'unsupported',
    mappingType,
    mapping: definition,
    unsupportedMapping,
  };
}

export function fieldViews(
  mapping: Mapping,
  dialect: Dialect,
): { fields: Map<string, StoredField>; objects: Set<string>; nested: Set<string> } {
  const nodes = mapping.nodes();
  const leaves = nodes.filter((node) => node.isLeaf).filter(({ column }) => column);
  const fields = new Map(leafFields(mapping, leaves, dialect).map((field) => [field.name, field]));
  const objects = new Set<string>();
  const nested = new Set<string>();
  for (const node of nodes) {
    const { path, definition } = node;
    if (!node.isLeaf) (node.isNested ? nested : objects).add(path);
    const target = definition.type === 'alias' ? fields.get(textOf(definition.path)) : undefined;
    if (target) fields.set(path, { ...target, name: path });
    if (definition.type !== 'passthrough') continue;
    for (const field of [...fields.values()].filter(({ name }) => name.startsWith(`${path}.`))) {
      const name = field.name.slice(path.length + 1);
      if (!fields.has(name)) fields.set(name, { ...field, name });
    }
  }
  for (const [name, definition] of mapping.runtime) fields.set(name, runtimeField(mapping, name, definition));
  return { fields, objects, nested };
}
