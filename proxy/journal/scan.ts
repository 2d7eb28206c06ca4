import type { Counted } from './counts.ts';
import type { OpenFile } from './files.ts';
import { linesIn, MAX_LINE_BYTES } from './lines.ts';
import { FORMAT_VERSION, type JournalRecord } from './record.ts';

export interface ReadOptions {
  /** Told of each line that is passed over, such as one that a crash cut short. */
  readonly onDamage?: (message: string) => void;
}

export interface ScannedRecord {
  /** Read the quick way, which rounds the numbers in its request and its answers. */
  readonly record: JournalRecord;
  readonly line: string;
  /** `file:line`. */
  readonly place: string;
}

/** The sound lines of the files. No line can keep the others from being read, unless it is of a later format. */
export async function* scan(
  files: readonly OpenFile[],
  { onDamage }: ReadOptions = {},
): AsyncGenerator<ScannedRecord | { readonly counted: Counted }> {
  const { problemWith } = await import('./schema.ts');
  for (const file of files) {
    let number = 0;
    for await (const text of linesIn(file)) {
      const place = `${file.name}:${++number}`;
      // It takes a byte order mark away as well.
      const line = text?.trim();
      if (line === '') continue;
      const value = line === undefined ? undefined : attempt(line);
      const version: unknown = value?.formatVersion;
      if (typeof version === 'number' && version > FORMAT_VERSION) {
        throw new Error(`${place}: format version ${version} needs a newer esql-parity`);
      }
      if (line === undefined || !value) {
        const cause = line ? 'it is cut short, or not JSON' : `it is longer than ${MAX_LINE_BYTES / 2 ** 20} MB`;
        onDamage?.(`${place}: not a journal record: ${cause}`);
        continue;
      }
      const problem = problemWith(value);
      if (problem !== undefined) onDamage?.(`${place}: not a journal record: ${problem}`);
      else yield value.counted ? { counted: value.counted } : { record: value, line, place };
    }
  }
}

function attempt(line: string): (JournalRecord & { readonly counted?: Counted }) | undefined {
  try {
    return JSON.parse(line) as JournalRecord;
  } catch {
    return undefined;
  }
}
