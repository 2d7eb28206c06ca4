import type { ProxyOptions, RunningProxy } from './options.ts';
import { startProxy as start } from './proxy.ts';

export { readJournal } from './journal/reader.ts';
export type { JournalRecord } from './journal/record.ts';
export type { ProxyOptions, RunningProxy };

/** Starts a shadow proxy on loopback. */
export const startProxy: (options: ProxyOptions) => Promise<RunningProxy> = start;
