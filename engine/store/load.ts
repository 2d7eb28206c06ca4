import { ElasticsearchError, stringifyJson, type JsonObject } from '../common/index.ts';
import { createIndex } from './lifecycle.ts';
import type { Store } from './store.ts';
import { applyWrite } from './writes.ts';

/** The body of `PUT /index`. The official client's types are interfaces, which only `object` takes. */
export type IndexDefinition = Partial<Record<'mappings' | 'settings' | 'aliases', JsonObject | object>>;

/** A member `_id` is a document's id, and no field. Stops at the first document that is refused. */
export function loadDocuments(
  store: Store,
  name: string,
  documents: Iterable<object>,
  definition: IndexDefinition | undefined,
  maxBytes: number,
): void {
  if (definition) createIndex(store, name, definition as JsonObject);
  const written = new Set<string>();
  let position = 0;
  try {
    for (const document of documents) {
      const { _id: id, ...fields } = document as JsonObject;
      const source = stringifyJson(fields);
      if (position % 1000 === 0) store.checkRoomFor(source.length, maxBytes);
      const action = id === undefined || store.dataStreams.has(name) ? 'create' : 'index';
      written.add(applyWrite(store, { action, target: name, id: id?.toString(), isLoaded: true }, source).index);
      position++;
    }
  } catch (error) {
    if (!(error instanceof ElasticsearchError)) throw error;
    throw new ElasticsearchError(
      error.status,
      error.type,
      `The document at position ${position} was refused by [${name}]: ${error.message}`,
      error.details,
    );
  }
  if (!store.has(name)) createIndex(store, name, {});
  for (const index of written) store.refresh(index);
}
