import { createReadStream, existsSync, statSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { parseJson, parseJsonKeepingNumbers, type JsonObject, type QueryRequest } from '../../engine/index.ts';
import { truncate, type Result } from '../../reports/index.ts';
import { FORMAT_VERSION, type JournalRecord } from './record.ts';
import { restoreAnswer } from './recorded-answer.ts';
import { OLDER_FILES, olderFile } from './writer.ts';

export interface ReadOptions {
  /** Told of each line that is passed over, such as one that a crash cut short. */
  readonly onDamage?: (message: string) => void;
}

/** The records of a journal, oldest first, with those of the files that were rotated out of it. */
export async function* readJournal(path: string, { onDamage }: ReadOptions = {}): AsyncGenerator<JournalRecord> {
  const ages = Array.from({ length: OLDER_FILES + 1 }, (_, position) => OLDER_FILES - position);
  const files = ages.map((age) => olderFile(path, age)).filter((file) => existsSync(file));
  if (files.length === 0) throw new Error(`${path}: there is no such file`);
  if (existsSync(path) && statSync(path).isDirectory()) throw new Error(`${path} is a folder, not a journal`);
  const { problemWith } = await import('./schema.ts');
  for (const file of files) {
    let number = 0;
    for await (const line of createInterface({ input: createReadStream(file), crlfDelay: Infinity })) {
      number++;
      if (line.trim() === '') continue;
      const record = attempt(line);
      const version = record?.formatVersion;
      if (typeof version === 'number' && version > FORMAT_VERSION) {
        throw new Error(`${file}:${number}: format version ${version} needs a newer esql-parity`);
      }
      const problem = record ? problemWith(record) : 'it is cut short, or not JSON';
      if (record && problem === undefined) yield record;
      else onDamage?.(`${file}:${number}: not a journal record: ${problem}`);
    }
  }
}

function attempt(line: string): JournalRecord | undefined {
  try {
    return parseRecord(line);
  } catch {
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
  const { id, verdict, differences, reason, divergence, request, shape } = record;
  const [primary, shadow] = [record.primary, record.shadow].map(({ answer }) => answer && restoreAnswer(answer));
  return { id, name: nameOf(id, shape), verdict, differences, reason, divergence, request, primary, shadow };
}

const NAME_LENGTH = 100;

export function nameOf(id: string, shape = 'a request that was not read'): string {
  return `${id} ${truncate(shape, NAME_LENGTH)}`;
}
