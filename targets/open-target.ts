import { dialectNamed, Engine } from '../engine/index.ts';
import { DEFAULT_CONFIG_FILE, readConfig } from './config.ts';
import { baseUrl, connectionTo, environmentPrefix } from './connection.ts';
import { dockerHost, startInDocker } from './docker.ts';
import { engineTarget } from './engine-target.ts';
import { jarsObstacle } from './jars/install.ts';
import { startFromJars } from './jars/start.ts';
import { DEFAULT_VERSION, type StartedNode } from './started-node.ts';
import type { Connection, Target, TargetOptions } from './target.ts';
import { CredentialsRefused, urlTarget } from './url-target.ts';

const BUILT_IN = /^(engine|jars|docker|elasticsearch)(?::([\w.-]+))?$/;
const IS_URL = /^https?:\/\//i;

/** Opens `engine`, `engine:9`, a URL, `docker:V`, `jars:V`, `elasticsearch[:V]`, or a name from the config file. */
export async function openTarget(name: string, options: TargetOptions = {}): Promise<Target> {
  const connection = await connectionOf(name, options);
  if (connection) return openCluster(IS_URL.test(name) ? connection.url : name, connection, options);
  const [kind, version] = name.split(':') as [string, string?];
  if (kind === 'engine')
    return engineTarget(new Engine({ dialect: version === undefined ? undefined : dialectNamed(version) }), name);
  return openNode(name, await startNode(kind, version ?? DEFAULT_VERSION, options), options);
}

/** How to reach the cluster that a URL or a configured name stands for. It does not connect. */
export async function connectionOf(name: string, options: TargetOptions = {}): Promise<Connection | undefined> {
  if (BUILT_IN.test(name)) return undefined;
  const { targets: config } = await readConfig(options.config);
  const named = config.get(name);
  if (named) return connectionTo(named.url, named, options);
  if (!IS_URL.test(name)) {
    const kinds = ['engine', 'engine:9', 'elasticsearch[:VERSION]', 'docker:VERSION', 'jars:VERSION', ...config.keys()];
    throw new Error(
      `unknown target ${name.replace(/^.*@/s, '')}; give an http(s):// URL or one of ${kinds.join(', ')}`,
    );
  }
  const sameCluster = [...config.values()].find(
    ({ url }) => URL.canParse(name) && baseUrl(new URL(url)) === baseUrl(new URL(name)),
  );
  return connectionTo(name, sameCluster, options);
}

async function openCluster(name: string, connection: Connection, options: TargetOptions): Promise<Target> {
  try {
    return await urlTarget(connection, name, options.requestTimeout);
  } catch (error) {
    if (!(error instanceof CredentialsRefused)) throw error;
    const prefix = environmentPrefix(options.role);
    const variables = `${prefix}API_KEY, or ${prefix}USERNAME and ${prefix}PASSWORD`;
    throw new Error(`${error.message}\nSet ${variables}, or add the target to ${DEFAULT_CONFIG_FILE}.`, {
      cause: error,
    });
  }
}

async function startNode(kind: string, version: string, options: TargetOptions): Promise<StartedNode> {
  if (kind === 'jars') return startFromJars(version, options);
  if (kind === 'docker' || (await dockerHost()) !== undefined) return startInDocker(version, options);
  const obstacle = jarsObstacle(version);
  if (obstacle)
    throw new Error(`cannot start Elasticsearch ${version}: no Docker engine is running; without one ${obstacle}`);
  return startFromJars(version, options);
}

async function openNode(name: string, node: StartedNode, options: TargetOptions): Promise<Target> {
  try {
    const target = await urlTarget(node.connection, name, options.requestTimeout);
    return { ...target, kind: 'node', close: () => target.close().finally(() => node.stop()) };
  } catch (error) {
    await node.stop();
    throw error;
  }
}
