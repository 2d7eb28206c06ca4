import { REPRESENTABLES, TYPES_SINCE } from '../types/index.ts';
import type { JsonObject } from '../common/index.ts';
import { isSince, type Dialect } from '../dialect/index.ts';
import type { FieldView } from './catalog.ts';
import { flagOf, textOf } from './json-members.ts';
import { fieldKind, type Leaf, type Mapping } from './mapping/index.ts';
import { SourceFilter } from './source-filter.ts';
import { hasSyntheticSource, keepsArrays, keywordUnder } from './synthetic-source.ts';

/** A field, and where its values are. */
export interface StoredField extends FieldView {
  /** The key of its column; for an alias, its target's. A runtime field has none. */
  readonly indexedKey?: string;
  /** The key of the column that ES|QL loads. */
  readonly loadedKey?: string;
  /** Text that is loaded from a synthetic `_source` comes as this keyword rebuilds it. */
  readonly rebuiltFrom?: Leaf;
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

const LOST_SOURCE = 'loading from a disabled or filtered [_source]';

function leafFields(mapping: Mapping, leaves: readonly Leaf[], dialect: Dialect): StoredField[] {
  const parents = new Map(leaves.flatMap((leaf) => leaf.multiFields.map((field) => [field, leaf])));
  const copyTargets = new Set(leaves.flatMap(({ copyTo }) => copyTo));
  const source = new SourceFilter(mapping);
  const sortsText = hasSyntheticSource(mapping) && !keepsArrays(mapping);
  return leaves.map((leaf) => {
    const loaded = delegateOf(leaf, parents.get(leaf)) ?? leaf;
    const type = isSince(dialect, TYPES_SINCE[leaf.type]) ? leaf.type : 'unsupported';
    const isFromSource =
      loaded.column?.order === 'source' && !flagOf(loaded.definition.store, false) && REPRESENTABLES.includes(type);
    const written = (parents.get(leaf) ?? leaf).path;
    const isCopiedTo = copyTargets.has(written);
    return {
      name: leaf.path,
      type,
      mappingType: familyOf(leaf.mappingType),
      mapping: leaf.definition,
      unsupportedMapping:
        leaf.unsupportedMapping ?? (isFromSource && isCopiedTo && !source.isWhole ? LOST_SOURCE : undefined),
      isLost: isFromSource && !source.keeps(written),
      rebuiltFrom: isFromSource && sortsText ? keywordUnder(leaf) : undefined,
      // The fields that copy to one are read from `_source` in the order of their hashes.
      isSet: leaf.mappingType.endsWith('point') || (isFromSource && isCopiedTo),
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
    : new SourceFilter(mapping).isWhole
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
): { fields: Map<string, StoredField>; objects: Set<string>; nested: Set<string>; includedNested: string[] } {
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
  const includedNested = nodes
    .filter(
      ({ definition }) => flagOf(definition.include_in_parent, false) || flagOf(definition.include_in_root, false),
    )
    .map(({ path }) => path);
  return { fields, objects, nested, includedNested };
}
