import type { SideName } from '../../compare/index.ts';
import {
  parseJsonKeepingNumbers,
  stringifyJson,
  type Answer,
  type JsonObject,
  type QueryRequest,
} from '../../engine/index.ts';
import type { Dataset } from '../../spec-runner/index.ts';
import type { JournalRecord, RecordedIndex } from '../journal/record.ts';
import { recordedDataset } from '../journal/recorded-dataset.ts';

const BATCH_SIZE = 5000;

/** A mismatch on its way to a spec file. */
export interface Test extends Pick<JournalRecord, 'id' | 'time' | 'differences' | 'reason' | 'isOrdered'> {
  readonly request: QueryRequest;
  readonly sides: Pick<JournalRecord, SideName>;
  readonly answers: Readonly<Partial<Record<SideName, Answer>>>;
}

export interface Document {
  readonly id?: string;
  readonly source: JsonObject;
}

export interface Index extends Pick<RecordedIndex, 'name' | 'settings' | 'mappings' | 'aliases'> {
  readonly documents: readonly Document[];
}

/** Tests, and the data that they share. */
export interface Bundle {
  readonly tests: readonly Test[];
  readonly indices: readonly Index[];
}

export async function readIndex(journal: string, recorded: RecordedIndex): Promise<Index> {
  const { name, settings, mappings, aliases } = recorded;
  const documents: Document[] = [];
  for await (const batch of recordedDataset(journal, recorded).documents()) {
    for (const { id, source } of batch) documents.push({ id, source: parseJsonKeepingNumbers(source) as JsonObject });
  }
  return { name, settings, mappings, aliases, documents };
}

export function datasetOf({ name, settings, mappings, aliases, documents }: Index): Dataset {
  return {
    name,
    aliases: Object.keys(aliases),
    definition: () => ({ settings, mappings, aliases }),
    *documents() {
      for (let start = 0; start < documents.length; start += BATCH_SIZE) {
        yield documents
          .slice(start, start + BATCH_SIZE)
          .map(({ id, source }) => ({ id, source: stringifyJson(source) }));
      }
    },
  };
}
