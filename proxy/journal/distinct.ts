import { readJournal, type ReadOptions } from './reader.ts';
import type { JournalRecord } from './record.ts';

export interface SelectOptions extends ReadOptions {
  /** Only the request with this id. */
  readonly id?: string;
}

interface Distinct extends JournalRecord {
  /** How many records had its id. */
  readonly requests: number;
}

/** One record for each distinct request, in the order of their first coming: its latest mismatch, if it has any. */
export async function distinctRecords(path: string, options: SelectOptions): Promise<Distinct[]> {
  const records = new Map<string, Distinct>();
  for await (const record of readJournal(path, options)) {
    if (options.id !== undefined && record.id !== options.id) continue;
    const earlier = records.get(record.id);
    const best = !earlier || usefulnessOf(record) >= usefulnessOf(earlier) ? slimmed(record) : earlier;
    records.set(record.id, { ...best, requests: (earlier?.requests ?? 0) + 1 });
  }
  if (records.size > 0) return [...records.values()];
  throw new Error(
    `${path} has no ${options.id === undefined ? 'journal records' : `record with the id ${options.id}`}`,
  );
}

function usefulnessOf({ verdict, data, status }: JournalRecord): number {
  const hasData = data?.every(({ omitted }) => omitted === undefined);
  return [status === 200, verdict === 'mismatch', hasData].lastIndexOf(true);
}

/** A journal may have hundreds of megabytes of answers, of which only those of mismatches are used again. */
function slimmed(record: JournalRecord): JournalRecord {
  if (record.verdict === 'mismatch') return record;
  const [primary, shadow] = [record.primary, record.shadow].map(({ name, version }) => ({ name, version }));
  return { ...record, primary, shadow };
}
