import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Client } from 'undici';
import { packagePath } from '../targets/index.ts';
import type { BenchIndex } from './logs.ts';

/** The engine, a real node or the proxy, in a process of its own, spoken to over one HTTP connection. */
export interface Server {
  readonly url: string;
  /** Of the proxy. */
  readonly adminUrl?: string;
  /** From the start of the process to its answer to a first query. */
  readonly startMillis: number;
  /** Gives the milliseconds that the server took. */
  load(name: string, index: BenchIndex): Promise<number>;
  /** Gives the response's body. */
  query(text: string): Promise<string>;
  send(method: string, path: string, body?: string): Promise<string>;
  residentMegabytes(): number;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

const COMMANDS = {
  engine: ['serve'],
  node: ['elasticsearch', '--from', 'jars'],
  proxy: ['proxy', '--admin-port', '0'],
};

export async function startServer(kind: keyof typeof COMMANDS, ...flags: string[]): Promise<Server> {
  const started = performance.now();
  const child = spawn(
    process.execPath,
    [packagePath('dist', 'cli', 'main.js'), ...COMMANDS[kind], ...flags, '--port', '0'],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextUrl = async (): Promise<string | undefined> => /http\S+/.exec(String((await lines.next()).value))?.[0];
  const [url, adminUrl] = [await nextUrl(), kind === 'proxy' ? await nextUrl() : undefined];
  if (url === undefined) throw new Error(`the ${kind} did not start`);

  const client = new Client(url);
  const send: Server['send'] = async (method, path, body) => {
    const type = path.endsWith('_bulk') ? 'application/x-ndjson' : 'application/json';
    const response = await client.request({ method, path, body, headers: { 'content-type': type } });
    const text = await response.body.text();
    if (response.statusCode !== 200 || text.slice(0, 100).includes('"errors":true'))
      throw new Error(`${kind}: ${method} ${path}: ${text.slice(0, 500)}`);
    return text;
  };
  const query: Server['query'] = (text) => send('POST', '/_query', JSON.stringify({ query: text }));
  await query('ROW a = 1');
  const startMillis = performance.now() - started;
  // The node is a child of the command that started it.
  const pid =
    kind !== 'node' ? String(child.pid) : /"process":\{[^}]*"id":(\d+)/.exec(await send('GET', '/_nodes/process'))?.[1];

  return {
    url,
    adminUrl,
    startMillis,
    send,
    query,
    async load(name, { definition, bulks }) {
      let millis = await timed(() => send('PUT', `/${name}`, JSON.stringify(definition)));
      for (const bulk of bulks()) millis += await timed(() => send('POST', `/${name}/_bulk`, bulk));
      return millis + (await timed(() => send('POST', `/${name}/_refresh`)));
    },
    residentMegabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) / 1024,
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      void client.destroy();
      await once(child, 'exit');
    },
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}
