import { parseJson, parseJsonKeepingNumbers, type JsonObject, type QueryRequest } from '../../engine/index.ts';
import { truncate, type Result } from '../../reports/index.ts';
import { closeFiles, openJournalFiles } from './files.ts';
import type { JournalRecord } from './record.ts';
import { restoreAnswer } from './recorded-answer.ts';
import { scan, type ReadOptions, type ScannedRecord } from './scan.ts';

export type { ReadOptions };

/** The records of a journal, oldest first, with those that have outlasted its rotation. */
export async function* readJournal(path: string, options: ReadOptions = {}): AsyncGenerator<JournalRecord> {
  const files = openJournalFiles(path);
  if (files.length === 0) throw new Error(`${path}: there is no such file`);
  try {
    for await (const item of scan(files, options)) {
      const record = 'record' in item && exactRecord(item, options);
      if (record) yield record;
    }
  } finally {
    closeFiles(files);
  }
}

export function exactRecord({ line, place }: ScannedRecord, { onDamage }: ReadOptions): JournalRecord | undefined {
  try {
    return parseRecord(line);
  } catch (error) {
    onDamage?.(`${place}: not a journal record: ${(error as Error).message}`);
    return undefined;
  }
}

export function parseRecord(line: string): JournalRecord {
  const record = parseJson(line) as unknown as JournalRecord;
  if (!record.request?.params && !record.request?.filter && !record.primary?.answer) return record;
  // A parameter 1.0 is not a parameter 1, nor is a value -0.0 a value 0.
  const { request, primary, shadow } = parseJsonKeepingNumbers(line) as Record<string, JsonObject>;
  const withExactBody = (side: JournalRecord['primary'], exact: JsonObject): JournalRecord['primary'] =>
    side.answer
      ? { ...side, answer: { ...side.answer, body: (exact.answer as Record<string, JsonObject>).body } }
      : side;
  return {
    ...record,
    request: request as unknown as QueryRequest,
    primary: withExactBody(record.primary, primary),
    shadow: withExactBody(record.shadow, shadow),
  };
}

export function resultOf(record: JournalRecord): Result {
  const { id, verdict, differences, reason, divergence, request, shape, label, basis, documents } = record;
  const [primary, shadow] = [record.primary, record.shadow].map(({ answer }) => answer && restoreAnswer(answer));
  const result = { id, name: nameOf(id, shape), verdict, differences, reason, divergence, request, primary, shadow };
  const times = { primary: record.primary.milliseconds, shadow: record.shadow.milliseconds };
  return {
    ...result,
    wrongSide: record.wrongSide,
    basis,
    documents,
    labels: label === undefined ? undefined : [label],
    times: times.primary === undefined ? undefined : times,
  };
}

const NAME_LENGTH = 100;

export function nameOf(id: string, shape = 'a request that was not read'): string {
  return `${id} ${truncate(shape, NAME_LENGTH)}`;
}
