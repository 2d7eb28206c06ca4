import { isJsonArray, isJsonObject, JsonNumber, type Json, type JsonObject } from '../../engine/index.ts';
import type { ReadOptions } from '../../targets/index.ts';
import type { FileOptions, Source } from './data-file.ts';
import { documentOf, type Document } from './dataset.ts';
import { readJsonDocuments } from './json-documents.ts';
import { parseJsonAt } from './json-file.ts';
import { hasFields } from './mappings.ts';

export async function openJson(
  file: string,
  mappings: JsonObject,
  options: FileOptions & ReadOptions,
): Promise<Source> {
  const { encoding, keepsIndex = () => true } = options;
  async function* documents(onProgress?: ReadOptions['onProgress']): AsyncGenerator<Document[]> {
    for await (const batch of readJsonDocuments(file, { encoding, onProgress })) {
      yield batch.filter(({ index }) => keepsIndex(index)).map((document) => withoutMetadata(document, file));
    }
  }
  return {
    documents,
    types: hasFields(mappings) ? new Map() : await fractionalFields(documents(options.onProgress), file),
  };
}

/** Takes the id out of a document that has `_id`, and the document out of a search hit. */
function withoutMetadata(document: Document, file: string): Document {
  if (!/"_(id|source)"/.test(document.source)) return document;
  const json = parseJsonAt(document.source, file, document.line) as JsonObject;
  const { id = document.id, source } = documentOf(
    isJsonObject(json._source) ? { ...json._source, _id: json._id } : json,
  );
  return { ...document, id, source };
}

/** Left to guess, Elasticsearch makes a fraction a 32-bit float, or cuts it off if a whole number came first. */
async function fractionalFields(
  batches: AsyncIterable<readonly Document[]>,
  file: string,
): Promise<Map<string, string>> {
  const [fractional, others] = [new Set<string>(), new Set<string>()];
  function see(value: Json | undefined, path: string): void {
    if (isJsonArray(value)) for (const item of value) see(item, path);
    else if (isJsonObject(value))
      for (const key of Object.keys(value)) see(value[key], path === '' ? key : `${path}.${key}`);
    else if (value instanceof JsonNumber && /[.e]/i.test(value.value)) fractional.add(path);
    if (value !== null && !isJsonArray(value) && !(value instanceof JsonNumber)) others.add(path);
  }
  for await (const batch of batches) for (const { source, line } of batch) see(parseJsonAt(source, file, line), '');
  return new Map([...fractional].filter((path) => !others.has(path)).map((path) => [path, 'double']));
}
