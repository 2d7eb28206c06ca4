import { JsonNumber, type JsonObject } from '../../engine/index.ts';
import { sendBulk, type BulkItem } from '../../targets/index.ts';
import type { Cluster } from './cluster.ts';

/** Short, since the queue waits meanwhile. */
const RETRY_DELAYS_MILLISECONDS = [200, 1000, 5000];

/** Keeps the original's `_version`, which a query can read. */
export function versionedIndexing(index: string, id: string, version: string, body: string): BulkItem {
  const metadata = { _index: index, _id: id, version: new JsonNumber(version), version_type: 'external_gte' };
  return { action: 'index', metadata, body };
}

/** For each item, why it was rejected, if it was. */
export async function writeDocuments(
  cluster: Cluster,
  items: readonly BulkItem[],
  query = '',
): Promise<(string | undefined)[]> {
  const post = (body: string): Promise<JsonObject> => cluster.call('write documents', 'POST', `/_bulk${query}`, body);
  const errors = await sendBulk(post, items, RETRY_DELAYS_MILLISECONDS);
  return errors.map((error) => error && `${String(error.type)} [${String(error.reason)}]`);
}
