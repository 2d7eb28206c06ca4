// Each object of a nested field is a document of its own. They are made from `_source`, when a search first asks.
import {
  isJsonArray,
  isJsonObject,
  parseJsonKeepingNumbers,
  stringifyJson,
  unsupported,
  type Json,
  type JsonObject,
} from '../common/index.ts';
import { DocumentTable, type StoredDocument } from './documents/document-table.ts';
import { entriesOf, objectOf } from './json-members.ts';
import { Mapping, parseDocument } from './mapping/index.ts';

/** A key that reaches through the path, as `items.part` does, makes an object of its own. */
function objectsAt(json: Json, path: string): JsonObject[] {
  if (isJsonArray(json)) return json.flatMap((item) => objectsAt(item, path));
  if (path === '') return isJsonObject(json) ? [json] : [];
  return entriesOf(json).flatMap(([key, value]) => {
    if (`${path}.`.startsWith(`${key}.`)) return objectsAt(value, path.slice(key.length + 1));
    return key.startsWith(`${path}.`) ? [{ [key.slice(path.length + 1)]: value }] : [];
  });
}

function asPlainObject(definition: JsonObject, [step, ...rest]: readonly string[]): JsonObject {
  if (step === undefined) return { type: 'object', dynamic: 'false', properties: objectOf(definition.properties) };
  const properties = objectOf(definition.properties);
  return { ...definition, properties: { ...properties, [step]: asPlainObject(objectOf(properties[step]), rest) } };
}

/** `parents` has, for each row of the table, the position of the document that holds it. */
export function nestedDocuments(
  outer: Mapping,
  path: string,
  documents: readonly StoredDocument[],
): { mapping: Mapping; table: DocumentTable; parents: number[] } {
  if (outer.nodes().some((node) => node.isLeaf && node.copyTo.some((target) => target.startsWith(`${path}.`))))
    throw unsupported(`searching the nested field [${path}], into which a field is copied,`);
  const { 'index.mode': _mode, ...settings } = outer.settings;
  const fields = { dynamic: 'false', properties: objectOf(outer.toJson().properties) };
  const mapping = Mapping.of(asPlainObject(fields, path.split('.')), settings);
  const table = new DocumentTable('');
  const parents: number[] = [];
  documents.forEach((document, position) => {
    for (const object of objectsAt(parseJsonKeepingNumbers(document.source), path)) {
      const source = stringifyJson({ [path]: object });
      table.append({ ...document, source }, parseDocument(mapping, document.id, source));
      parents.push(position);
    }
  });
  return { mapping, table, parents };
}
