export { exportMismatches } from './export/export.ts';
export { distinctRecords } from './journal/distinct.ts';
export { isJournal, runOfJournals } from './journal/history.ts';
export { modeOfJournal } from './journal/mode.ts';
export { readJournal } from './journal/reader.ts';
export type { JournalRecord } from './journal/record.ts';
export { startProxy } from './proxy.ts';
export { replay } from './replay/replay.ts';
export { replayableOf, type Replayable } from './replay/saved.ts';
