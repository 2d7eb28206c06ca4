import { isDeepStrictEqual } from 'node:util';
import { matchesAnyWildcard, type QueryRequest } from '../../engine/index.ts';
import type { JournalRecord, RecordedIndex } from '../journal/record.ts';
import { questionOf } from '../questions/question-of.ts';

export interface Exportable extends JournalRecord {
  readonly request: QueryRequest;
  readonly data: readonly RecordedIndex[];
}

/** Tests that can share one datasets.json. */
interface Group {
  readonly records: Exportable[];
  readonly indices: RecordedIndex[];
  readonly patterns: Set<string>;
}

/** An index may have changed between two mismatches, and a pattern must not find an index that came later. */
export function groupByData(records: readonly Exportable[]): Group[] {
  const groups: Group[] = [];
  for (const record of records) {
    const { patterns } = questionOf(record).sources;
    const fits = (group: Group): boolean =>
      !reaches(patterns, without(group.indices, record.data)) &&
      !reaches([...group.patterns], without(record.data, group.indices));
    let group = groups.find(fits);
    if (!group) groups.push((group = { records: [], indices: [], patterns: new Set() }));
    group.records.push(record);
    group.indices.push(...without(record.data, group.indices));
    for (const pattern of [...patterns, ...record.data.map(({ name }) => name)]) group.patterns.add(pattern);
  }
  return groups;
}

function without(indices: readonly RecordedIndex[], others: readonly RecordedIndex[]): RecordedIndex[] {
  return indices.filter((index) => !others.some((other) => isDeepStrictEqual(index, other)));
}

function reaches(patterns: readonly string[], indices: readonly RecordedIndex[]): boolean {
  return indices.some(({ name, aliases }) =>
    [name, ...Object.keys(aliases)].some((known) => matchesAnyWildcard(patterns, known)),
  );
}
