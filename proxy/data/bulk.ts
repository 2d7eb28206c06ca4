import { JsonNumber } from '../../engine/index.ts';
import { sendBulk, type BulkItem } from '../../targets/index.ts';
import type { Cluster } from './cluster.ts';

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
  const errors = await sendBulk((body) => cluster.call('write documents', 'POST', `/_bulk${query}`, body), items);
  return errors.map((error) => error && `${String(error.type)} [${String(error.reason)}]`);
}
