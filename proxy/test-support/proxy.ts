import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { spawnCli, temporaryFolder } from '../../test-support/index.ts';
import { readJournal, startProxy, type JournalRecord } from '../index.ts';
import type { ProxySettings } from '../options.ts';
import { clientOf } from './client.ts';

export async function recordsIn(journal: string, onDamage?: (message: string) => void) {
  const records: JournalRecord[] = [];
  for await (const record of readJournal(journal, { onDamage })) records.push(record);
  return records;
}

/** A proxy with a journal, for the current test, and a client of it. */
export async function proxyOf(primary: string, settings: Partial<ProxySettings> = {}) {
  const journal = join(temporaryFolder(), 'journal.ndjson');
  const warnings: string[] = [];
  const proxy = await startProxy({ primary, journal, warn: (text) => warnings.push(text), ...settings });
  onTestFinished(async () => void (await proxy.close()));
  const client = clientOf(proxy.url);
  const records = () => proxy.idle().then(() => recordsIn(journal));
  const last = async () => (await records()).at(-1)!;
  return {
    ...proxy,
    ...client,
    journal,
    warnings,
    records,
    last,
    /** The verdict on a query, with its reason if it has one. */
    async verdict(query: string, parameters?: string) {
      await client.query(query, parameters);
      return verdictOf(await last());
    },
  };
}

export function verdictOf({ verdict, reason, differences }: JournalRecord) {
  const detail = [...new Set(differences.map(({ kind }) => kind))].join() || reason;
  return detail === undefined ? verdict : `${verdict}: ${detail}`;
}

/** A server of the command line's, in a process of its own. `urls` are the first that it prints. */
export async function spawnServer(args: string[], urlCount = 1, env?: Record<string, string>) {
  const child = spawnCli(args, { env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'close');
  let output = '';
  const urls = await new Promise<string[]>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const found = (output += chunk).match(/https?:\/\/[\d.]+:\d+(?=\s)/g) ?? [];
        if (found.length >= urlCount) resolve(found);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  return { child, urls, exited, output: () => output };
}

export function spawnProxy(args: string[], env?: Record<string, string>) {
  return spawnServer(['proxy', '--port', '0', '--admin-port', '0', ...args], 2, env);
}
