import { illegalArgument, type JsonObject } from '../../common/index.ts';
import { isSince, type Dialect } from '../../dialect/index.ts';
import { DIGESTS, TYPES_SINCE } from '../../types/index.ts';
import { compareUtf8 } from '../../types/index.ts';
import { explainingFailure, mappingError } from '../errors.ts';
import { entriesOf, flagOf, objectOf, textOf } from '../json-members.ts';
import { checkedRuntimeField, checkObject, METADATA_FIELDS } from './checks.ts';
import { unknownMappingType, buildLeaf, type Leaf } from './leaf.ts';
import { isObjectDefinition, joinPath, updateMapping } from './merge.ts';

export interface ObjectNode {
  readonly isLeaf: false;
  readonly path: string;
  /** Its definition, without `properties`. */
  readonly definition: JsonObject;
  readonly children: Map<string, MappingNode>;
  /** `true`, `false`, `strict` or `runtime`, inherited from its parent. */
  readonly dynamic: string;
  readonly enabled: boolean;
  /** If not, the dots in its fields' names are just characters. */
  readonly hasSubobjects: boolean;
  /** It is a nested field, or lies under one. */
  readonly isNested: boolean;
}

export type MappingNode = Leaf | ObjectNode;

/** The fields of an index, as a tree. Documents add to it; any other change makes a new one. */
export class Mapping {
  readonly root: ObjectNode;
  /** Fields that are computed when they are read. */
  readonly runtime: Map<string, JsonObject>;

  /** Takes a normalized mapping. */
  private constructor(
    { runtime, ...json }: JsonObject,
    readonly settings: JsonObject,
  ) {
    this.runtime = new Map(
      entriesOf(runtime).map(([name, field]) => [name, checkedRuntimeField(name, objectOf(field))]),
    );
    this.root = this.buildNode(undefined, '', json) as ObjectNode;
  }

  static of(json: JsonObject, settings: JsonObject): Mapping {
    return new Mapping({}, settings).updated(json);
  }

  updated(change: JsonObject, settings = this.settings): Mapping {
    const json = updateMapping(this.toJson(), change);
    const mapping = explainingFailure(() => new Mapping(json, settings));
    const reserved = [...METADATA_FIELDS].find((name) => mapping.root.children.has(name));
    if (reserved) throw mappingError(`Field [${reserved}] is defined more than once`);
    mapping.checkAliases();
    if (mapping.exceedsFieldLimit())
      throw illegalArgument(`Limit of total fields [${mapping.fieldLimit}] has been exceeded`);
    return mapping;
  }

  /** Refuses the field types that a release cannot map yet. */
  checkedFor(dialect: Dialect): this {
    const early = this.nodes().find(
      (node) => node.isLeaf && DIGESTS.includes(node.type) && !isSince(dialect, TYPES_SINCE[node.type]),
    );
    return explainingFailure(() => {
      if (early) throw unknownMappingType(textOf(early.definition.type), early.path);
      return this;
    });
  }

  get fieldLimit(): number {
    return Number(this.settings['index.mapping.total_fields.limit'] ?? 1000);
  }

  exceedsFieldLimit(): boolean {
    return this.nodes().length + this.runtime.size > this.fieldLimit;
  }

  buildNode(parent: ObjectNode | undefined, name: string, json: JsonObject): MappingNode {
    const path = joinPath(parent?.path ?? '', name);
    const isNested = (parent?.isNested ?? false) || json.type === 'nested';
    if (!isObjectDefinition(json)) return buildLeaf({ path, definition: json, settings: this.settings }, isNested);
    checkObject(path, json);
    const { properties, ...definition } = json;
    const node: ObjectNode = {
      isLeaf: false,
      path,
      definition,
      children: new Map(),
      dynamic: textOf(json.dynamic ?? parent?.dynamic ?? true).toLowerCase(),
      enabled: flagOf(json.enabled, true),
      hasSubobjects: flagOf(json.subobjects, json.type !== 'passthrough'),
      isNested,
    };
    for (const [key, child] of entriesOf(properties))
      node.children.set(key, this.buildNode(node, key, objectOf(child)));
    return node;
  }

  /** Every object, field and multi-field. */
  nodes(): MappingNode[] {
    const nodes: MappingNode[] = [...this.root.children.values()];
    for (const node of nodes)
      for (const child of node.isLeaf ? node.multiFields : node.children.values()) nodes.push(child);
    return nodes;
  }

  /** The fields that tell one time series from another. */
  dimensions(): string[] {
    const marked = this.nodes().filter(({ definition }) => flagOf(definition.time_series_dimension, false));
    return marked.flatMap((node) => (node.isLeaf ? [node] : [...node.children.values()])).map(({ path }) => path);
  }

  /** As `GET _mapping` gives it. */
  toJson(): JsonObject {
    const { properties, type: _type, ...options } = nodeJson(this.root);
    const runtime = this.runtime.size > 0 ? { runtime: Object.fromEntries(this.runtime) } : {};
    return { ...options, ...runtime, ...(properties && { properties }) };
  }

  private checkAliases(): void {
    const nodes = new Map(this.nodes().map((node) => [node.path, node]));
    for (const { path, definition } of nodes.values()) {
      if (definition.type !== 'alias') continue;
      if (definition.path === undefined)
        throw mappingError(`The [path] property must be specified for field [${path}].`);
      const problem = aliasProblem(path, nodes.get(textOf(definition.path)));
      if (problem)
        throw mappingError(`Invalid [path] value [${textOf(definition.path)}] for field alias [${path}]: ${problem}`);
    }
  }
}

function aliasProblem(path: string, target: MappingNode | undefined): string | undefined {
  if (!target?.isLeaf) return 'an alias must refer to an existing field in the mappings.';
  if (target.path === path) return 'an alias cannot refer to itself.';
  return target.mappingType === 'alias' ? 'an alias cannot refer to another alias.' : undefined;
}

function nodeJson(node: MappingNode): JsonObject {
  if (node.isLeaf) return node.definition;
  const { type = 'object', dynamic, ...options } = node.definition;
  const children = [...node.children].sort(([a], [b]) => compareUtf8(a, b));
  return {
    ...((type !== 'object' || children.length === 0) && { type }),
    ...(dynamic !== undefined && { dynamic: node.dynamic }),
    ...options,
    ...(children.length > 0 && {
      properties: Object.fromEntries(children.map(([name, child]) => [name, nodeJson(child)])),
    }),
  };
}
