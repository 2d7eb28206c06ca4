import type { SideName } from '../../compare/index.ts';
import { modeOfJournal } from '../journal/mode.ts';
import type { JournalRecord, RecordedIndex } from '../journal/record.ts';
import { restoreAnswer } from '../journal/recorded-answer.ts';
import { missingData } from '../journal/recorded-dataset.ts';
import { readIndex, type Bundle, type Test } from './bundle.ts';
import { disguised } from './disguise.ts';
import { groupByData, type Exportable } from './groups.ts';
import { withPrefix } from './prefix.ts';
import { withFieldsRead } from './prune.ts';
import { withoutClock } from './reworded.ts';
import { shrunk, type Shrinking } from './shrink.ts';
import { writeBundle } from './write-bundle.ts';

export interface ExportOptions {
  /** The journal that the records are from. */
  readonly journal: string;
  readonly out: string;
  /** Whose answer the tests expect. */
  readonly expect: SideName;
  /** Goes before the name of each index and alias. */
  readonly prefix?: string;
  readonly redact?: boolean;
  readonly shrinking?: Shrinking;
}

/** What became of one mismatch: its file, or why it has none. */
export type Exported = { readonly id: string } & ({ readonly file: string } | { readonly problem: string });

/** Writes each mismatch as a csv-spec test, beside the data on which it happened. */
export async function exportMismatches(records: readonly JournalRecord[], options: ExportOptions): Promise<Exported[]> {
  const outcomes: Exported[] = [];
  const exportable: Exportable[] = [];
  for (const record of records.filter(({ verdict }) => verdict === 'mismatch')) {
    const checked = check(record, options.journal);
    if (typeof checked === 'string') outcomes.push({ id: record.id, problem: checked });
    else exportable.push(checked);
  }

  const alone = (record: Exportable): Group => ({ records: [record], indices: record.data });
  const groups: Group[] = options.shrinking ? exportable.map(alone) : groupByData(exportable);
  const mode = modeOfJournal(options.journal);
  for (const group of groups) {
    try {
      const files = await writeBundle(await bundleOf(group, options), {
        ...options,
        mode,
        isOneOfMany: groups.length > 1,
      });
      outcomes.push(...group.records.map(({ id }, at) => ({ id, file: files[at] })));
    } catch (error) {
      // One of them may be to blame, and must not take the others with it.
      if (group.records.length > 1) groups.push(...group.records.map(alone));
      else outcomes.push({ id: group.records[0].id, problem: (error as Error).message });
    }
  }
  return outcomes;
}

interface Group {
  readonly records: readonly Exportable[];
  readonly indices: readonly RecordedIndex[];
}

function check(record: JournalRecord, journal: string): Exportable | string {
  const { request, data } = record;
  if (record.redacted) return 'the journal was written with --redact';
  if (record.eql || !request) return 'a csv-spec test holds only ES|QL';
  if (!data) return 'it has no data: the primary did not repeat its answer, or does not show its indices';
  return missingData(journal, data) ?? { ...record, request, data };
}

async function bundleOf(
  { records, indices }: Group,
  { journal, prefix, redact, shrinking }: ExportOptions,
): Promise<Bundle> {
  const whole = await Promise.all(indices.map((index) => readIndex(journal, index)));
  let bundle = withFieldsRead({ tests: records.map(testOf).map(withoutClock), indices: whole });
  if (prefix) bundle = withPrefix(bundle, prefix);
  if (redact) bundle = await disguised(bundle);
  return shrinking ? shrunk(bundle.tests[0], bundle.indices, shrinking) : bundle;
}

function testOf({ id, time, request, differences, reason, isOrdered, primary, shadow }: Exportable): Test {
  const [first, second] = [primary, shadow].map(({ answer }) => answer && restoreAnswer(answer));
  const answers = { primary: first, shadow: second };
  return { id, time, request, differences, reason, isOrdered, sides: { primary, shadow }, answers };
}
