import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { TestProject } from 'vitest/node';
import type { Target } from '../targets/index.ts';
import { QUICK_JVM, nodeSource } from './node-source.ts';

declare module 'vitest' {
  interface ProvidedContext {
    nodeSource: 'jars' | 'docker' | null;
    nodeBroker: string;
  }
}

/** Test files run in processes of their own. They ask this broker for the shared node; the first request starts it. */
export default async function setup(project: TestProject) {
  const source = await nodeSource();
  let node: Promise<Target> | undefined;
  const broker = createServer((_request, response) => {
    node ??= import('../targets/index.ts').then(({ openTarget }) => openTarget(source!, { env: QUICK_JVM }));
    node.then(
      ({ connection }) => response.end(JSON.stringify(connection)),
      (error) => response.writeHead(500).end(error.message),
    );
  });
  await once(broker.listen(0, '127.0.0.1'), 'listening');
  project.provide('nodeSource', source);
  project.provide('nodeBroker', `http://127.0.0.1:${(broker.address() as AddressInfo).port}`);

  return async () => {
    broker.close();
    await (await node?.catch(() => undefined))?.close();
  };
}
