import { setTimeout as sleep } from 'node:timers/promises';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { FileError, type Connection, type Target } from '../../targets/index.ts';
import { call } from './call.ts';
import { bulkLines, type Dataset, type Document } from './dataset.ts';
import { parseJsonAt } from './json-file.ts';

interface BulkSender {
  send(lines: readonly string[]): Promise<JsonObject>;
  close?(): Promise<void>;
}

const RETRY_DELAYS_MS = [500, 2000, 8000, 30_000];
const BULK_TIMEOUT_MS = 300_000;

/** Indexes the documents in their order. Stops at the first that is refused, and names its line. */
export async function sendDocuments(
  target: Target,
  dataset: Dataset,
  onProgress?: (bytes: number) => void,
): Promise<void> {
  const path = `/${encodeURIComponent(dataset.name)}/_bulk`;
  const sender: BulkSender = target.connection
    ? await officialClient(target.connection, target.name, dataset.name)
    : { send: (lines) => call(target, 'POST', path, `${lines.join('\n')}\n`) };
  try {
    for await (const batch of dataset.documents(onProgress))
      if (batch.length > 0) await sendBatch(sender, dataset, batch);
  } finally {
    await sender.close?.();
  }
}

async function officialClient(
  { url, authorization, ca }: Connection,
  name: string,
  index: string,
): Promise<BulkSender> {
  const { Client } = await import('@elastic/elasticsearch');
  const headers = authorization === undefined ? {} : { authorization };
  // A request that timed out may have been carried out, so sending it again could double its documents.
  const client = new Client({ node: url, headers, tls: { ca }, requestTimeout: BULK_TIMEOUT_MS, maxRetries: 0 });
  return {
    async send(lines) {
      try {
        return (await client.bulk({ index, operations: [...lines] })) as unknown as JsonObject;
      } catch (cause) {
        throw new Error(`cannot load ${index} into ${name}: ${(cause as Error).message}`, { cause });
      }
    },
    close: () => client.close(),
  };
}

/** A busy cluster answers 429 for some of the documents. Those are sent again. */
async function sendBatch(sender: BulkSender, dataset: Dataset, batch: readonly Document[], attempt = 0): Promise<void> {
  const { errors, items } = await sender.send(batch.map(bulkLines));
  if (!errors || !isJsonArray(items)) return;
  const outcomes = items.map((item) => (isJsonObject(item) && isJsonObject(item.index) ? item.index : {}));
  const mayRetry = attempt < RETRY_DELAYS_MS.length;
  const refused = outcomes.findIndex(({ error, status }) => error && !(status === 429 && mayRetry));
  if (refused >= 0) throw refusal(dataset, batch[refused], outcomes[refused].error);
  await sleep(RETRY_DELAYS_MS[attempt]);
  await sendBatch(
    sender,
    dataset,
    batch.filter((_, at) => outcomes[at].error),
    attempt + 1,
  );
}

function refusal({ name, file }: Dataset, { line, source }: Document, error: Json | undefined): Error {
  if (file !== undefined) parseJsonAt(source, file, line);
  const reasons: string[] = [];
  for (let cause = error; isJsonObject(cause); cause = cause.caused_by) reasons.push(String(cause.reason));
  const problem = `the index ${name} refuses a document: ${reasons.join(': ').replace(/^\[\d+:\d+\] /, '')}`;
  return file === undefined ? new Error(problem) : new FileError(file, line, problem);
}
