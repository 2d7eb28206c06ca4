import {
  ElasticsearchError,
  illegalArgument,
  isJsonArray,
  isJsonObject,
  JsonNumber,
  JsonSyntaxError,
  parseJsonKeepingNumbers,
  ValueFailure,
  type Json,
  type JsonObject,
  type JsonPlace,
} from '../../common/index.ts';
import { flagOf, placeInJson, textOf } from '../json-members.ts';
import { checkedRuntimeField, METADATA_FIELDS } from './checks.ts';
import { badValue, DocumentFault, illegalName } from './document-fault.ts';
import { dynamicArrayField, dynamicField } from './dynamic.ts';
import { IGNORED_COLUMN, type Leaf } from './leaf.ts';
import type { Mapping, MappingNode, ObjectNode } from './mapping.ts';
import { isObjectDefinition, joinPath, normalizeMapping, typeConflict } from './merge.ts';
import { ParsedDocument } from './parsed-document.ts';
import { readLeaf } from './read-leaf.ts';
import { malformed } from './scalar-readers.ts';

/** Adds the document's new fields to the mapping, unless it is refused. Throws an ElasticsearchError. */
export function parseDocument(mapping: Mapping, id: string, text: string): ParsedDocument {
  try {
    const json = JSON.parse(text) as Json;
    // JSON.parse hides a repeated key, which Elasticsearch refuses.
    if (countKeys(json) === countColons(text)) return new DocumentWalk(mapping, id).run(json);
  } catch {
    // The slow way either copes, or can say where the fault is.
  }
  if (text.trim() === '')
    throw new ElasticsearchError(400, 'document_parsing_exception', '[0:0] failed to parse, document is empty');
  const places: JsonPlace[] = [];
  const walk = new DocumentWalk(mapping, id);
  try {
    return walk.run(parseJsonKeepingNumbers(text, places));
  } catch (fault) {
    if (fault instanceof DocumentFault) throw fault.toError(text, walk.placeAmong(places));
    if (!(fault instanceof JsonSyntaxError)) throw fault;
    const place = `[${placeInJson(text, fault.offset)}]`;
    const cause = { type: 'x_content_parse_exception', reason: `${place} ${fault.problem}` };
    throw new ElasticsearchError(400, 'document_parsing_exception', `${place} failed to parse: ${fault.problem}`, {
      caused_by: cause,
    });
  }
}

function countKeys(json: Json | undefined): number {
  if (typeof json !== 'object' || json === null) return 0;
  let count = 0;
  if (isJsonArray(json)) for (const item of json) count += countKeys(item);
  else for (const key in json) count += 1 + countKeys((json as JsonObject)[key]);
  return count;
}

function countColons(text: string): number {
  let count = 0;
  for (let at = text.indexOf(':'); at >= 0; at = text.indexOf(':', at + 1)) if (text[at - 1] === '"') count++;
  return count;
}

class DocumentWalk {
  private readonly parsed = new ParsedDocument();
  /** The fields that this document added, and how to take each back. */
  private added: Map<MappingNode | string, () => void> | undefined;
  private isCopying = false;
  private parent: object | undefined;
  private key: string | number = '';

  constructor(
    private readonly mapping: Mapping,
    private readonly id: string,
  ) {}

  run(json: Json): ParsedDocument {
    try {
      if (!isJsonObject(json))
        throw new ElasticsearchError(400, 'document_parsing_exception', 'Malformed content, must start with an object');
      this.object(this.mapping.root, json);
      return this.parsed;
    } catch (fault) {
      for (const undo of [...(this.added?.values() ?? [])].reverse()) undo();
      throw fault;
    }
  }

  /** Where the walk stopped. */
  placeAmong(places: readonly JsonPlace[]): JsonPlace | undefined {
    return places.find(({ parent, key }) => parent === this.parent && key === this.key);
  }

  private object(node: ObjectNode, object: JsonObject, prefix = ''): void {
    if (!node.enabled) return;
    for (const key in object) {
      this.parent = object;
      this.key = key;
      this.member(node, prefix ? prefix + key : key, object[key] as Json);
    }
  }

  private member(parent: ObjectNode, name: string, value: Json): void {
    let node = parent.children.get(name);
    if (!node && this.descendsByName(parent, name, value)) return;
    if (!node && isJsonArray(value)) node = this.addField(parent, name, value);
    if (isJsonArray(value) && !(node?.isLeaf && node.isStructured && isNumber(value[0]))) {
      value.forEach((item, i) => {
        this.parent = value;
        this.key = i;
        this.member(parent, name, item);
      });
    } else if (!parent.hasSubobjects && isJsonObject(value) && !(node?.isLeaf && node.isStructured)) {
      this.object(parent, value, `${name}.`);
    } else if (!node) this.unmapped(parent, name, value);
    else {
      if (this.added?.has(node)) this.checkSameGuess(node, name, value);
      if (node.isLeaf) this.leaf(node, value, parent);
      else if (isJsonObject(value)) this.object(node, value);
      else if (value !== null && node.enabled) {
        const field = typeof this.key === 'number' ? 'null' : name;
        throw new DocumentFault(
          `object mapping for [${node.path}] tried to parse field [${field}] as object, but found a concrete value`,
        );
      }
    }
  }

  /** `a.b: 1` means `a: {b: 1}`. */
  private descendsByName(parent: ObjectNode, name: string, value: Json): boolean {
    if (name === '') throw illegalName('field name cannot be an empty string');
    const dot = parent.hasSubobjects ? name.indexOf('.') : -1;
    if (dot < 0) return false;
    if (/(^|\.)\s*\./.test(name)) throw illegalName(`field name cannot contain only whitespace: ['${name}']`);
    const [head, rest] = [name.slice(0, dot), name.slice(dot + 1)];
    const node = parent.children.get(head) ?? (rest ? this.addField(parent, head, {}) : undefined);
    if (rest === '') this.member(parent, head, value);
    else if (node?.isLeaf) this.member(parent, head, { [rest]: value });
    else if (node?.enabled) this.member(node, rest, value);
    return true;
  }

  private refuseIfStrict(parent: ObjectNode, name: string): void {
    if (parent.dynamic !== 'strict' || this.mapping.runtime.has(joinPath(parent.path, name))) return;
    const message = `mapping set to strict, dynamic introduction of [${name}] within [${parent.path || '_doc'}] is not allowed`;
    throw new DocumentFault(message, 'start', undefined, 'strict_dynamic_mapping_exception');
  }

  private unmapped(parent: ObjectNode, name: string, value: Json): void {
    const path = joinPath(parent.path, name);
    if (name.trim() === '') throw new DocumentFault(`Field name cannot contain only whitespace: [${path}]`, 'key');
    if (METADATA_FIELDS.has(path)) {
      const reason = `Field [${path}] is a metadata field and cannot be added inside a document. Use the index API request parameters.`;
      throw badValue({ path, mappingType: path }, this.id, value, malformed(reason));
    }
    if (path === '_doc_count') return;
    if (value === null) this.refuseIfStrict(parent, name);
    else if (this.addField(parent, name, value)) this.member(parent, name, value);
  }

  private addField(parent: ObjectNode, name: string, value: Json): MappingNode | undefined {
    const { mapping } = this;
    const path = joinPath(parent.path, name);
    this.refuseIfStrict(parent, name);
    if (parent.dynamic === 'false' || mapping.runtime.has(path)) return undefined;
    const root = mapping.root.definition;
    const { definition, isRuntime } = isJsonArray(value)
      ? { definition: dynamicArrayField(root, name, path, value), isRuntime: false }
      : dynamicField(root, name, path, value, parent.dynamic === 'runtime');
    if (!definition) return undefined;
    const node = isRuntime ? undefined : mapping.buildNode(parent, name, normalizeMapping(definition, path));
    const depthLimit = Number(mapping.settings['index.mapping.depth.limit'] ?? 20);
    if (node && !node.isLeaf && path.split('.').length >= depthLimit) {
      throw illegalArgument(`Limit of mapping depth [${depthLimit}] has been exceeded due to object field [${path}]`);
    }
    if (node) parent.children.set(name, node);
    else mapping.runtime.set(path, checkedRuntimeField(path, definition));
    const undo = (): boolean => (node ? parent.children.delete(name) : mapping.runtime.delete(path));
    (this.added ??= new Map()).set(node ?? path, undo);
    if (!mapping.exceedsFieldLimit()) return node;
    if (!flagOf(mapping.settings['index.mapping.total_fields.ignore_dynamic_beyond_limit'], false)) {
      throw illegalName(
        `Limit of total fields [${mapping.fieldLimit}] has been exceeded while adding new fields [${this.added.size}]`,
      );
    }
    undo();
    this.parsed.add(IGNORED_COLUMN, path);
    return undefined;
  }

  /** Within one document, each value of a new field is guessed at by itself, and the guesses must agree. */
  private checkSameGuess(node: MappingNode, name: string, value: Json): void {
    if (value === null || (node.isLeaf && node.isStructured)) return;
    const { definition } = dynamicField(this.mapping.root.definition, name, node.path, value, false);
    const agrees = node.isLeaf ? definition.type === node.mappingType : isObjectDefinition(definition);
    if (!agrees) throw typeConflict(node.path, node.definition, definition);
  }

  private leaf(leaf: Leaf, value: Json, parent?: ObjectNode): void {
    if (leaf.mappingType === 'alias')
      throw new DocumentFault(`Cannot ${this.isCopying ? 'copy' : 'write'} to a field alias [${leaf.path}].`);
    try {
      if (leaf.mappingType === 'constant_keyword') this.constant(leaf, value, parent);
      else this.parsed.addRead(leaf, readLeaf(leaf, value));
    } catch (failure) {
      if (!(failure instanceof ValueFailure)) throw failure;
      if (!leaf.ignoresMalformed || (isJsonObject(value) && !leaf.isStructured))
        throw badValue(leaf, this.id, value, failure);
      this.parsed.add(IGNORED_COLUMN, leaf.path);
    }
    for (const field of leaf.multiFields) this.leaf(field, value);
    if (leaf.copyTo.length === 0 || this.isCopying) return;
    this.isCopying = true;
    for (const target of leaf.copyTo) this.member(this.mapping.root, target, value);
    this.isCopying = false;
  }

  /** The first value that a `constant_keyword` is given becomes the value of every document. */
  private constant(leaf: Leaf, value: Json, parent: ObjectNode | undefined): void {
    if (value === null) throw malformed(`[constant_keyword] field [${leaf.path}] doesn't accept [null] values`);
    const text = leaf.read(value) as string;
    if (leaf.definition.value !== undefined) {
      const constant = textOf(leaf.definition.value);
      if (text === constant) return;
      throw malformed(
        `[constant_keyword] field [${leaf.path}] only accepts values that are equal to the value defined in the mappings [${constant}], but got [${text}]`,
      );
    }
    if (!parent) return;
    const name = parent.path ? leaf.path.slice(parent.path.length + 1) : leaf.path;
    parent.children.set(name, this.mapping.buildNode(parent, name, { ...leaf.definition, value: text }));
    (this.added ??= new Map()).set(leaf.path, () => parent.children.set(name, leaf));
  }
}

function isNumber(json: Json | undefined): boolean {
  return typeof json === 'number' || json instanceof JsonNumber;
}
