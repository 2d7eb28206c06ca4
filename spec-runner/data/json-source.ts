import { isJsonArray, isJsonObject, type JsonObject } from '../../engine/index.ts';
import { FileError, type ReadOptions } from '../../targets/index.ts';
import type { FileOptions, Source } from './file-options.ts';
import { documentOf, type Document } from './dataset.ts';
import { advised, readJsonDocuments } from './json-documents.ts';
import { JsonFields } from './json-fields.ts';
import { parseJsonAt } from './json-file.ts';
import { hasFields } from './mappings.ts';

const OF_A_RESPONSE = /^(took|timed_out|terminated_early|_shards|_clusters|_scroll_id|pit_id|hits|aggregations)$/;

export async function openJson(
  file: string,
  mappings: JsonObject,
  options: FileOptions & ReadOptions,
): Promise<Source> {
  const { encoding, badLines, keepsIndex = () => true } = options;
  async function* documents(onProgress?: ReadOptions['onProgress']): AsyncGenerator<Document[]> {
    try {
      for await (const batch of readJsonDocuments(file, { encoding, onProgress }, badLines)) {
        yield batch.filter(({ index }) => keepsIndex(index)).flatMap((document) => withoutMetadata(document, file));
      }
    } catch (error) {
      throw await advised(error, { encoding });
    }
  }
  if (hasFields(mappings)) return { documents, types: new Map() };
  const fields = new JsonFields();
  for await (const batch of documents(options.onProgress)) {
    try {
      for (const { source, line } of batch) fields.see(parseJsonAt(source, file, line), line);
    } catch (error) {
      throw await advised(error, { encoding });
    }
  }
  for (const { line, text } of fields.doubts()) options.log?.(`${file}:${line}: ${text}`);
  return { documents, types: fields.types() };
}

/** Takes the id out of a document that has `_id`, the document out of a search hit, and the hits out of a response. */
function withoutMetadata(document: Document, file: string): Document | Document[] {
  if (!/"(_id|_source|hits)"/.test(document.source)) return document;
  const json = parseJsonAt(document.source, file, document.line) as JsonObject;
  const bare = (hit: JsonObject): Document => {
    const { id = document.id, source } = documentOf(isJsonObject(hit._source) ? { ...hit._source, _id: hit._id } : hit);
    return { ...document, id, source };
  };
  const hits = isJsonObject(json.hits) ? json.hits.hits : undefined;
  if (!isJsonArray(hits) || !Object.keys(json).every((key) => OF_A_RESPONSE.test(key))) return bare(json);
  return hits.map((hit) => {
    if (isJsonObject(hit) && isJsonObject(hit._source)) return bare(hit);
    throw new FileError(file, undefined, 'a hit of this search response has no _source');
  });
}
