import { rootCertificates } from 'node:tls';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { plural } from '../../reports/index.ts';
import { FileError, sendBulk, type Connection, type Target } from '../../targets/index.ts';
import { call } from './call.ts';
import { indexing, type Dataset, type Document } from './dataset.ts';
import { parseJsonAt } from './json-file.ts';

interface BulkSender {
  readonly send: (body: string) => Promise<JsonObject>;
  close?(): Promise<void>;
}

const RETRY_DELAYS_MS = [500, 2000, 8000, 30_000];
const BULK_TIMEOUT_MS = 300_000;

/** Indexes the documents in their order. One that is refused is a bad line. Notes what was left out or replaced. */
export async function sendDocuments(
  target: Target,
  dataset: Dataset,
  onProgress?: (bytes: number) => void,
): Promise<void> {
  const path = `/${encodeURIComponent(dataset.name)}/_bulk`;
  const sender: BulkSender = target.connection
    ? await officialClient(target.connection, target.name, dataset.name)
    : { send: (body) => call(target, 'POST', path, body) };
  const replaced: { count: number; id?: string } = { count: 0 };
  const send = async (body: string): Promise<JsonObject> => {
    const response = await sender.send(body);
    for (const item of isJsonArray(response.items) ? response.items : []) {
      if (!isJsonObject(item) || !isJsonObject(item.index) || item.index.result !== 'updated') continue;
      replaced.count++;
      replaced.id ??= String(item.index._id);
    }
    return response;
  };
  try {
    for await (const batch of dataset.documents(onProgress)) {
      const errors = await sendBulk(send, batch.map(indexing), RETRY_DELAYS_MS);
      for (const [at, error] of errors.entries()) {
        if (!error) continue;
        const refused = refusal(dataset, batch[at], error);
        // A cluster that is busy or full refuses good lines too.
        if (!dataset.badLines || !/parsing|illegal_argument|mapping|mapper/.test(String(error.type))) throw refused;
        dataset.badLines.meet(refused);
      }
    }
  } finally {
    await sender.close?.();
  }
  const skipped = dataset.badLines?.note(dataset.name);
  if (skipped !== undefined) dataset.log?.(skipped);
  if (replaced.count === 0) return;
  const what = `${plural(replaced.count, 'row')} ${replaced.count === 1 ? 'was' : 'were'} replaced`;
  dataset.log?.(`${dataset.name}: ${what} by a later one with the same _id, such as ${JSON.stringify(replaced.id)}`);
}

async function officialClient(
  { url, authorization, ca }: Connection,
  name: string,
  index: string,
): Promise<BulkSender> {
  const { Client } = await import('@elastic/elasticsearch');
  const headers = authorization === undefined ? {} : { authorization };
  // A request that timed out may have been carried out, so sending it again could double its documents.
  const client = new Client({
    node: url,
    headers,
    tls: { ca: ca && [...rootCertificates, ca] },
    requestTimeout: BULK_TIMEOUT_MS,
    maxRetries: 0,
  });
  return {
    async send(body) {
      try {
        return (await client.bulk({ index, operations: [body.trimEnd()] })) as unknown as JsonObject;
      } catch (cause) {
        const { message, statusCode: status } = cause as Error & { statusCode?: number };
        throw Object.assign(new Error(`cannot load ${index} into ${name}: ${message}`, { cause }), { status });
      }
    },
    close: () => client.close(),
  };
}

function refusal(
  { name, file: first }: Dataset,
  { line, source, file = first }: Document,
  error: Json | undefined,
): Error {
  if (file !== undefined) parseJsonAt(source, file, line);
  const reasons: string[] = [];
  for (let cause = error; isJsonObject(cause); cause = cause.caused_by) reasons.push(String(cause.reason));
  const problem = `the index ${name} refuses a document: ${reasons.join(': ').replace(/^\[\d+:\d+\] /, '')}`;
  return file === undefined ? new Error(problem) : new FileError(file, line, problem);
}
