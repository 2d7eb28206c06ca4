export { readJournal } from './journal/reader.ts';
export type { JournalRecord } from './journal/record.ts';
export { startProxy } from './proxy.ts';
