import { readSync, statSync } from 'node:fs';
import type { Run } from '../../reports/index.ts';
import { Tally } from '../admin/tally.ts';
import { entryOfRecord, redactedEntryOf } from './entry.ts';
import { closeFiles, openFile, openJournalFiles, type OpenFile } from './files.ts';
import { exactRecord } from './reader.ts';
import { redactReason } from './redact.ts';
import { scan, type ReadOptions } from './scan.ts';

export interface HistoryOptions extends ReadOptions {
  /** In milliseconds since 1970. The first is within the period, the second is not. */
  readonly since?: number;
  readonly until?: number;
  readonly redact?: boolean;
}

/** Adds what the files hold to a tally, and closes them. */
export async function readHistory(files: readonly OpenFile[], tally: Tally, options: HistoryOptions): Promise<void> {
  const { since = -Infinity, until = Infinity, redact, onDamage } = options;
  let doubtful = 0;
  try {
    for await (const item of scan(files, options)) {
      const times = 'counted' in item ? [item.counted.from, item.counted.to] : [item.record.time, item.record.time];
      const [from, to] = times.map(Date.parse);
      if (to < since || from >= until) continue;
      if ('counted' in item) {
        if (from < since || to >= until) doubtful += item.counted.count;
        const { reason } = item.counted;
        tally.count(redact && reason ? { ...item.counted, reason: redactReason(reason) } : item.counted);
      } else {
        const record = item.record.differences.length > 0 ? exactRecord(item, options) : item.record;
        if (record) tally.add(redact ? redactedEntryOf(record) : entryOfRecord(record, item.line));
      }
    }
  } finally {
    closeFiles(files);
  }
  if (doubtful > 0) {
    onDamage?.(
      `${doubtful} of the queries counted may lie just outside the period: rotation has left only their count`,
    );
  }
}

/** What the proxy that wrote these journals would report. */
export async function runOfJournals(paths: readonly string[], options: HistoryOptions): Promise<Run> {
  const tally = new Tally();
  for (const path of paths) {
    const files = openJournalFiles(path);
    if (files.length === 0) throw new Error(`${path}: there is no such file`);
    await readHistory(files, tally, options);
  }
  return tally.run(undefined, paths.length === 1 && !options.redact ? paths[0] : undefined);
}

/** As against a report, or the folder of one. */
export function isJournal(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return false;
  if (!stats) return statSync(`${path}.1`, { throwIfNoEntry: false }) !== undefined || /\.(ndjson|jsonl)$/.test(path);
  if (!path.endsWith('.json')) return true;
  const [file, head] = [openFile(path), Buffer.alloc(40)];
  readSync(file.descriptor, head);
  closeFiles([file]);
  return /^\{"formatVersion":\d+,"id":/.test(head.toString());
}
