import { randomUUID } from 'node:crypto';
import type { StartedNode } from './started-node.ts';
import type { TargetOptions } from './target.ts';

const IMAGE = 'docker.elastic.co/elasticsearch/elasticsearch';

/** The host on which containers listen, if a Docker engine runs. */
export async function dockerHost(): Promise<string | undefined> {
  const { getContainerRuntimeClient } = await import('testcontainers');
  return getContainerRuntimeClient().then(
    (client) => client.info.containerRuntime.host,
    () => undefined,
  );
}

/** Runs Elastic's image. Testcontainers' reaper removes the container if this process ends without stopping it. */
export async function startInDocker(version: string, { port = 0, log }: TargetOptions): Promise<StartedNode> {
  const host = await dockerHost();
  if (host === undefined) throw new Error(`cannot start docker:${version}: no Docker engine is running`);
  const { ElasticsearchContainer } = await import('@testcontainers/elasticsearch');
  // On this machine the node listens on loopback and needs no password. Elsewhere it must be reachable, and has one.
  const isLocal = host === 'localhost' || host === '127.0.0.1';

  class Container extends ElasticsearchContainer {
    protected override async beforeContainerCreated(): Promise<void> {
      this.hostConfig.PortBindings = { '9200/tcp': [{ HostIp: isLocal ? '127.0.0.1' : '', HostPort: String(port) }] };
    }
  }

  log?.(`Starting ${IMAGE}:${version}; the first start pulls the image`);
  const password = randomUUID();
  const container = await new Container(`${IMAGE}:${version}`)
    .withPassword(password)
    .withEnvironment({
      'xpack.security.enabled': String(!isLocal),
      'cluster.routing.allocation.disk.threshold_enabled': 'false',
    })
    .start();
  return {
    connection: isLocal
      ? { url: `http://127.0.0.1:${container.getPort()}` }
      : { url: container.getHttpUrl(), authorization: `Basic ${btoa(`${container.getUsername()}:${password}`)}` },
    stop: async () => void (await container.stop()),
  };
}
