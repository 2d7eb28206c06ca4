import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StartedNode } from './started-node.ts';
import type { Connection, TargetOptions } from './target.ts';
import { runTool } from './tools.ts';

const IMAGE = 'docker.elastic.co/elasticsearch/elasticsearch';
/** The node ends when the input of `docker run` does, and that happens however this process ends. */
const COMMAND =
  '{ read -r; kill $$; } <&0 >/dev/null 2>&1 & exec /usr/local/bin/docker-entrypoint.sh eswrapper </dev/null';
const START_TIMEOUT_MS = 120_000;
const POLL_MS = 250;

/** What the command prints, or nothing if it fails. */
function docker(...args: string[]): Promise<string | undefined> {
  return new Promise((resolve) =>
    execFile('docker', args, { timeout: 30_000 }, (error, output) => resolve(error ? undefined : output.trim())),
  );
}

/** The host on which containers listen, if a Docker engine runs. */
export async function dockerHost(): Promise<string | undefined> {
  if ((await docker('version')) === undefined) return undefined;
  const { TESTCONTAINERS_HOST_OVERRIDE: named, DOCKER_HOST } = process.env;
  if (named) return named;
  const endpoint = DOCKER_HOST || (await docker('context', 'inspect', '--format', '{{.Endpoints.docker.Host}}'));
  if (endpoint && /^(tcp|ssh|https?):/.test(endpoint)) return new URL(endpoint).hostname;
  if (!existsSync('/.dockerenv')) return 'localhost';
  // Seen from another container, published ports are on the gateway.
  return (
    (await docker('network', 'inspect', 'bridge', '--format', '{{(index .IPAM.Config 0).Gateway}}')) || 'localhost'
  );
}

/** Runs Elastic's image with the `docker` command. */
export async function startInDocker(version: string, { port = 0, log }: TargetOptions): Promise<StartedNode> {
  const host = await dockerHost();
  if (host === undefined)
    throw new Error(`cannot start docker:${version}: no Docker engine is running, or the docker command is missing`);
  // On this machine the node listens on loopback and needs no password. Elsewhere it must be reachable, and has one.
  const isLocal = host === 'localhost' || host === '127.0.0.1';
  const [name, password] = [`esql-parity-${randomUUID()}`, randomUUID()];
  const settings = [
    'discovery.type=single-node',
    `xpack.security.enabled=${!isLocal}`,
    'xpack.security.http.ssl.enabled=false',
    'cluster.routing.allocation.disk.threshold_enabled=false',
    'ES_JAVA_OPTS=-Xms512m -Xmx2g',
    'ELASTIC_PASSWORD',
  ].map((setting) => `--env=${setting}`);
  const publish = `--publish=${isLocal ? '127.0.0.1' : '0.0.0.0'}:${port || ''}:9200`;
  const args = ['run', '--rm', '--interactive', `--name=${name}`, publish, ...settings, `${IMAGE}:${version}`];

  log?.(`Starting ${IMAGE}:${version}; the first start pulls the image`);
  const env = { ...process.env, ELASTIC_PASSWORD: password };
  // Detached, so that Ctrl-C reaches only this process, which may still have requests to finish.
  const run = runTool('docker', [...args, 'bash', '-c', COMMAND], { env, detached: true });
  let failure: string | undefined;
  run.finished.then(
    () => (failure = 'the container ended'),
    (error: Error) => (failure = error.message),
  );
  const stop = async (): Promise<void> => {
    run.closeInput();
    await docker('rm', '--force', '--volumes', name);
  };

  let connection: Connection | undefined;
  // The time of a pull does not count.
  for (let deadline = Infinity; failure === undefined && Date.now() < deadline; await sleep(POLL_MS)) {
    if (!connection) {
      const published = /:(\d+)$/m.exec((await docker('port', name, '9200/tcp')) ?? '')?.[1];
      if (!published) continue;
      deadline = Date.now() + START_TIMEOUT_MS;
      connection = isLocal
        ? { url: `http://127.0.0.1:${published}` }
        : { url: `http://${host}:${published}`, authorization: `Basic ${btoa(`elastic:${password}`)}` };
    }
    if (await answers(connection)) return { connection, stop };
  }
  const cause = failure ?? `it did not answer within ${START_TIMEOUT_MS / 1000} s`;
  await stop();
  throw new Error(`Elasticsearch ${version} did not start: ${cause}`);
}

function answers({ url, authorization }: Connection): Promise<boolean> {
  const headers: Record<string, string> = authorization ? { authorization } : {};
  return fetch(url, { method: 'HEAD', headers, signal: AbortSignal.timeout(5000) }).then(
    ({ ok }) => ok,
    () => false,
  );
}
