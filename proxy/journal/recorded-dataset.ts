import { createReadStream, existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Dataset } from '../../spec-runner/index.ts';
import type { RecordedDocument, RecordedIndex } from './record.ts';

const BATCH_SIZE = 5000;

/** Why the documents of these indices cannot be had, if they cannot. */
export function missingData(journal: string, indices: readonly RecordedIndex[]): string | undefined {
  for (const { name, documents, documentsFile, omitted } of indices) {
    if (documents) continue;
    if (documentsFile === undefined) return `the documents of [${name}] were not kept: ${omitted}`;
    const file = join(dirname(journal), documentsFile);
    if (!existsSync(file)) return `the documents of [${name}] were in ${file}, which is gone`;
  }
  return undefined;
}

export function recordedDataset(journal: string, index: RecordedIndex): Dataset {
  const { name, settings, mappings, aliases, documents = [], documentsFile } = index;
  return {
    name,
    aliases: Object.keys(aliases),
    definition: () => ({ settings, mappings, aliases }),
    documents: () => (documentsFile === undefined ? [documents] : batchesIn(join(dirname(journal), documentsFile))),
  };
}

async function* batchesIn(file: string): AsyncGenerator<RecordedDocument[]> {
  const input = pipeline(createReadStream(file), createGunzip(), () => {});
  const batch: RecordedDocument[] = [];
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      if (batch.push(JSON.parse(line) as RecordedDocument) >= BATCH_SIZE) yield batch.splice(0);
    }
  } catch (error) {
    throw new Error(`${file} is damaged: ${(error as Error).message}`, { cause: error });
  }
  yield batch;
}
