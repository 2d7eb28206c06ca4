import { JsonNumber, stringifyJson, type JsonObject } from '../../engine/index.ts';
import type { DocumentAction } from '../decode/document-writes.ts';
import { arrayAt, objectAt, type Cluster } from './cluster.ts';

export interface BulkItem {
  readonly action: DocumentAction;
  readonly metadata: JsonObject;
  readonly body: string;
}

const BATCH_SIZE = 5000;

export function bulkText(items: readonly BulkItem[]): string {
  return items
    .map(
      ({ action, metadata, body }) =>
        `${stringifyJson({ [action]: metadata })}\n${action === 'delete' ? '' : `${body}\n`}`,
    )
    .join('');
}

/** Keeps the original's `_version`, which a query can read. */
export function versionedIndexing(index: string, id: string, version: string, body: string): BulkItem {
  const metadata = { _index: index, _id: id, version: new JsonNumber(version), version_type: 'external_gte' };
  return { action: 'index', metadata, body };
}

/** For each item, why it was rejected, if it was. */
export async function sendBulk(
  cluster: Cluster,
  items: readonly BulkItem[],
  query = '',
): Promise<(string | undefined)[]> {
  const rejections: (string | undefined)[] = [];
  for (let start = 0; start < items.length; start += BATCH_SIZE) {
    const batch = items.slice(start, start + BATCH_SIZE);
    const outcomes = arrayAt(await cluster.call('write documents', 'POST', `/_bulk${query}`, bulkText(batch)), 'items');
    for (const [position, { action }] of batch.entries()) {
      const { type, reason } = objectAt(outcomes[position], action, 'error');
      rejections.push(type === undefined ? undefined : `${String(type)} [${String(reason)}]`);
    }
  }
  return rejections;
}
