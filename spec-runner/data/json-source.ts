import { isJsonObject, type JsonObject } from '../../engine/index.ts';
import type { ReadOptions } from '../../targets/index.ts';
import type { FileOptions, Source } from './file-options.ts';
import { documentOf, type Document } from './dataset.ts';
import { readJsonDocuments } from './json-documents.ts';
import { JsonFields } from './json-fields.ts';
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
  if (hasFields(mappings)) return { documents, types: new Map() };
  const fields = new JsonFields();
  for await (const batch of documents(options.onProgress)) {
    for (const { source, line } of batch) fields.see(parseJsonAt(source, file, line), line);
  }
  for (const { line, text } of fields.doubts()) options.log?.(`${file}:${line}: ${text}`);
  return { documents, types: fields.types() };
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
