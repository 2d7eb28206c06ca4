import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SideName } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import { printable, sideLabel } from '../../reports/index.ts';
import { formatSpecTest, writeDatasets } from '../../spec-runner/index.ts';
import type { JournalRecord } from '../journal/record.ts';
import { restoreAnswer } from '../journal/recorded-answer.ts';
import { missingData, recordedDataset } from '../journal/recorded-dataset.ts';
import { groupByData, type Exportable } from './groups.ts';

const MAX_LISTED_DIFFERENCES = 5;

export interface ExportOptions {
  /** The journal that the records are from. */
  readonly journal: string;
  readonly out: string;
  /** Whose answer the tests expect. */
  readonly expect: SideName;
}

/** What became of one mismatch: its file, or why it has none. */
export type Exported = { readonly id: string } & ({ readonly file: string } | { readonly problem: string });

/** Writes each mismatch as a csv-spec test, beside the data on which it happened. */
export async function exportMismatches(records: readonly JournalRecord[], options: ExportOptions): Promise<Exported[]> {
  const { journal, out } = options;
  const outcomes: Exported[] = [];
  const exportable: Exportable[] = [];
  for (const record of records.filter(({ verdict }) => verdict === 'mismatch')) {
    const checked = check(record, journal);
    if (typeof checked === 'string') outcomes.push({ id: record.id, problem: checked });
    else exportable.push(checked);
  }

  const groups = groupByData(exportable);
  // Data that is there already may be what other specs expect.
  const isFlat = groups.length === 1 && !existsSync(join(out, 'datasets.json'));
  for (const { records: members, indices } of groups) {
    const folder = isFlat ? out : freeFolder(join(out, members[0].id));
    await mkdir(folder, { recursive: true });
    await writeDatasets(
      folder,
      indices.map((index) => recordedDataset(journal, index)),
    );
    for (const record of members) {
      const file = join(folder, `${record.id}.csv-spec`);
      await writeFile(file, specOf(record, options.expect));
      outcomes.push({ id: record.id, file });
    }
  }
  return outcomes;
}

function check(record: JournalRecord, journal: string): Exportable | string {
  const { request, data } = record;
  if (record.redacted) return 'the journal was written with --redact';
  if (record.eql || !request) return 'a csv-spec test holds only ES|QL';
  if (!data) return 'it has no data: the primary did not repeat its answer, or does not show its indices';
  return missingData(journal, data) ?? { ...record, request, data };
}

function freeFolder(path: string, attempt = 1): string {
  const candidate = attempt === 1 ? path : `${path}-${attempt}`;
  return existsSync(candidate) ? freeFolder(path, attempt + 1) : candidate;
}

function specOf(record: Exportable, preferred: SideName): string {
  const { id, time, request, differences, reason, isOrdered } = record;
  const answerOf = (side: SideName): Answer | undefined => record[side].answer && restoreAnswer(record[side].answer);
  const preferredAnswer = answerOf(preferred);
  // No test can expect a partial answer.
  const isUsable = preferredAnswer && !(preferredAnswer.ok && preferredAnswer.partial);
  const side = isUsable ? preferred : preferred === 'primary' ? 'shadow' : 'primary';
  const comment = [
    `At ${time}, ${sideLabel(record.primary)} and ${sideLabel(record.shadow)} differed:`,
    ...differences.slice(0, MAX_LISTED_DIFFERENCES).map(({ kind, message }) => `  [${kind}] ${message}`),
    ...(reason === undefined ? [] : [`  ${reason}`]),
    `The test expects the answer of ${sideLabel(record[side])}.`,
  ];
  return formatSpecTest({
    name: `mismatch_${id}`,
    request,
    answer: answerOf(side),
    comment: comment.map(printable).join('\n'),
    ignoreOrder: isOrdered === undefined ? undefined : !isOrdered,
  });
}
