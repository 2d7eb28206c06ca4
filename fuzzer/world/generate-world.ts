import type { DataType, Json, JsonObject } from '../../engine/index.ts';
import type { Random } from '../random.ts';
import { COMMON_KINDS, jsonOf, kinOf, mappingOf, weighKinds, type FieldKind } from './field-kinds.ts';
import { drawValue } from './values.ts';
import type { Index, World } from './world.ts';

/** A field, with the few values that its documents draw from, so that groups, joins and filters meet. */
export interface Field {
  readonly name: string;
  readonly kind: FieldKind;
  readonly mapping: JsonObject;
  readonly pool: readonly string[];
  readonly nullShare: number;
  readonly multivalueShare: number;
}

/** A world, and what the generator of queries needs to know of it. */
export interface Setting {
  readonly world: World;
  /** Three indices with much the same fields. Where their types differ, they make a union type. */
  readonly tables: readonly [string, string, string];
  /** Those of the first. */
  readonly fields: readonly Field[];
  readonly large?: string;
  /** The index of LOOKUP JOIN, and the enrich policy on it. */
  readonly lookup: { readonly name: string; readonly policy: string; readonly keys: readonly Field[] };
  /** The values that the documents hold. */
  readonly pools: ReadonlyMap<DataType, readonly string[]>;
  /** The names of the fields that hold several values in some documents. */
  readonly multivalued: readonly string[];
}

export interface WorldOptions {
  /** The start of each index's name. */
  readonly prefix: string;
  readonly kinds: readonly FieldKind[];
  readonly hasLookupJoin: boolean;
  readonly hasEnrich: boolean;
  readonly hasLargeIndex: boolean;
}

/** Beyond a page, beyond the default limit, and with more groups than 16 bits can number. */
const LARGE_SIZES = [1500, 1500, 20_000, 140_000];

export function generateWorld(random: Random, options: WorldOptions): Setting {
  const { prefix, kinds, hasLookupJoin, hasEnrich } = options;
  const anyKind = (): FieldKind => random.weighted(weighKinds(kinds));
  const fields = [...COMMON_KINDS, ...random.several(3, 6, anyKind)].map((kind, at) =>
    generateField(random, `${random.chance(0.05) ? 'box.' : ''}${kind.name}_${at}`, kind),
  );
  // With one value in every document, a field can stand in for a literal.
  const constants = random.sample(COMMON_KINDS, 2).map((kind): Field => {
    const made = generateField(random, `same_${kind.name}`, kind);
    return { ...made, pool: made.pool.slice(0, 1), nullShare: 0, multivalueShare: 0 };
  });
  const others = (): Field[] =>
    fields.flatMap((field) =>
      random.oneOf<Field[]>(
        [6, () => [field]],
        [2, () => [{ ...field, mapping: mappingOf(random, field.kind) }]],
        [1, () => [generateField(random, field.name, random.weighted(weighKinds(kinOf(field.kind, kinds))))]],
        [1, () => [generateField(random, field.name, anyKind())]],
        [1, () => []],
      ),
    );
  const keys = [fields[0], ...random.sample(fields.slice(1, COMMON_KINDS.length), 2)].map((key) => ({
    ...key,
    mapping: key.kind.mapping,
  }));
  const joined = [...keys, ...random.several(1, 2, (at) => generateField(random, `joined_${at}`, anyKind()))];

  const sharded = (): JsonObject => ({ number_of_shards: random.pick([1, 1, 2, 3]) });
  const first = generateIndex(random, `${prefix}-t1`, sharded(), [...fields, ...constants], 1);
  const second = generateIndex(random, `${prefix}-t2`, sharded(), [...others(), ...constants], 101);
  const third = generateIndex(random, `${prefix}-t3`, {}, [...others(), ...constants], 301);
  const lookup = generateIndex(random, `${prefix}-lookup`, hasLookupJoin ? { mode: 'lookup' } : {}, joined, 201, 'ref');
  const large = options.hasLargeIndex ? generateLargeIndex(random, `${prefix}-large`, sharded()) : undefined;

  const pools = new Map<DataType, string[]>();
  for (const { kind, pool } of [...fields, ...constants])
    pools.set(kind.type, [...(pools.get(kind.type) ?? []), ...pool]);
  const policy = `${prefix}-policy`;
  const match = { indices: lookup.name, match_field: keys[0].name, enrich_fields: ['ref', keys[1].name] };
  return {
    world: {
      indices: [first, second, third, ...(hasLookupJoin || hasEnrich ? [lookup] : []), ...(large ? [large] : [])],
      policies: hasEnrich ? [{ name: policy, indices: [lookup.name], definition: { match } }] : [],
    },
    tables: [first.name, second.name, third.name],
    fields,
    large: large?.name,
    lookup: { name: lookup.name, policy, keys },
    pools,
    multivalued: fields.filter(({ multivalueShare }) => multivalueShare > 0).map(({ name }) => name),
  };
}

function generateField(random: Random, name: string, kind: FieldKind): Field {
  const shareOfEdges = random.pick([0, 0.2, 0.5]);
  return {
    name,
    kind,
    mapping: mappingOf(random, kind),
    pool: random.several(3, 6, () => drawValue(random, kind.values, shareOfEdges)),
    nullShare: random.pick([0, 0.15, 0.15, 0.4]),
    multivalueShare: kind.isSingleValued ? 0 : random.pick([0, 0, 0.2, 0.4]),
  };
}

function generateIndex(
  random: Random,
  name: string,
  settings: JsonObject,
  fields: readonly Field[],
  firstId: number,
  idField = 'id',
): Index {
  let next = firstId;
  const document = (): JsonObject => {
    const id = next++;
    const members = fields.flatMap((field) => {
      if (!random.chance(field.nullShare)) return [[field.name, valueOf(random, field)]];
      // Only a null that is written out becomes the field's `null_value`.
      return random.chance(0.5) ? [[field.name, null]] : [];
    });
    return { _id: String(id), [idField]: id, ...Object.fromEntries(members) };
  };
  return {
    name,
    settings,
    properties: { [idField]: { type: 'integer' }, ...Object.fromEntries(fields.map((it) => [it.name, it.mapping])) },
    segments: random.several(1, 3, () => random.several(2, 6, document)),
  };
}

function valueOf(random: Random, { kind, mapping, pool, multivalueShare }: Field): Json {
  const one = (): Json => jsonOf(kind, mapping, random.pick(pool));
  return random.chance(multivalueShare) ? random.several(2, 4, one) : one();
}

function generateLargeIndex(random: Random, name: string, settings: JsonObject): Index {
  const size = random.pick(LARGE_SIZES);
  const documents = Array.from({ length: size }, (_, id) => ({
    _id: String(id),
    id,
    many: `k${id >> 1}`,
    few: id % 7 === 0 ? [`v${id % 3}`, 'w'] : `v${id % 3}`,
    amount: random.chance(0.1) ? null : random.between(-size, size),
    share: random.between(0, 4000) / 8,
  }));
  const types = { id: 'integer', many: 'keyword', few: 'keyword', amount: 'long', share: 'double' };
  const cut = random.between(1, size - 1);
  return {
    name,
    settings,
    properties: Object.fromEntries(Object.entries(types).map(([field, type]) => [field, { type }])),
    segments: [documents.slice(0, cut), documents.slice(cut)],
  };
}
