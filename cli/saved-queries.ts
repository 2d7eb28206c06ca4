import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { mayHoldQueries, readSavedQueries } from '../rules/index.ts';
import type { QueryFormat } from '../spec-runner/index.ts';
import { withLineFeeds } from '../targets/index.ts';

/** An export begins with its data views, which may be long. */
const START_BYTES = 4 * 1024 * 1024;

/** Joins the readers of `rules/` to the commands that ask queries. */
export const SAVED_QUERIES: QueryFormat = {
  isWanted: (file) => mayHoldQueries(file, () => startOf(file)),
  read: (file, text) => readSavedQueries(file, withLineFeeds(text)),
};

/** Enough to find ASCII in, also in UTF-16. Empty if the file cannot be read. */
export function startOf(file: string): string {
  try {
    const descriptor = openSync(file, 'r');
    try {
      const buffer = Buffer.allocUnsafe(Math.min(START_BYTES, fstatSync(descriptor).size || START_BYTES));
      const bytes = buffer.subarray(0, readSync(descriptor, buffer));
      const plain = file.endsWith('.gz')
        ? gunzipSync(bytes.subarray(0, START_BYTES / 64), { finishFlush: constants.Z_SYNC_FLUSH })
        : bytes;
      return plain.toString('latin1').replaceAll('\0', '');
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return '';
  }
}
