import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { StartedNode } from '../started-node.ts';
import type { TargetOptions } from '../target.ts';
import { installJars, jarsObstacle } from './install.ts';
import { findTool, runTool } from '../tools.ts';

const JAVA_OPTIONS = [
  '-Xms512m',
  '-Xmx2g',
  // The distribution sets this locale provider, and the names of months and days depend on it.
  '-Djava.locale.providers=CLDR',
  '-Dfile.encoding=UTF-8',
  '-XX:-OmitStackTraceInFastThrow',
  '-Des.distribution.type=tar',
];
const STOP_TIMEOUT_MS = 10_000;

/** Runs a real node from Elastic's published jars, on loopback. */
export async function startFromJars(version: string, options: TargetOptions): Promise<StartedNode> {
  const { port = 0, log = (): void => {}, env = process.env } = options;
  const obstacle = jarsObstacle(version);
  if (obstacle) throw new Error(`cannot start jars:${version}: ${obstacle}`);
  const cwd = await installJars(version, log);

  log(`Starting Elasticsearch ${version}`);
  const home = mkdtempSync(join(tmpdir(), 'esql-parity-node-'));
  const args = [
    ...JAVA_OPTIONS,
    ...(env.ESQL_PARITY_JAVA_OPTS?.match(/\S+/g) ?? []),
    ...['-cp', ['classes', join('lib', '*')].join(delimiter), 'org.elasticsearch.node.Launcher', home, String(port)],
  ];
  return new Promise((resolve, reject) => {
    // Detached, so that Ctrl-C reaches only this process, which may still have requests to finish.
    const java = runTool(findTool('java') ?? 'java', args, {
      cwd,
      detached: true,
      onLine(line) {
        const ready = /^ready (\d+)$/.exec(line);
        if (ready) resolve({ connection: { url: `http://127.0.0.1:${ready[1]}` }, stop });
      },
    });
    const ended = java.finished
      .catch((error: Error) => {
        const cause = error.message.includes('BindException') ? `port ${port} is in use` : error.message;
        reject(new Error(`Elasticsearch ${version} did not start: ${cause}`));
      })
      .then(() => rmSync(home, { recursive: true, force: true }));

    async function stop(): Promise<void> {
      const timer = setTimeout(java.kill, STOP_TIMEOUT_MS);
      java.closeInput();
      await ended;
      clearTimeout(timer);
    }
  });
}
