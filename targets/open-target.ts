import { DIALECTS, Engine, type Dialect } from '../engine/index.ts';
import { DEFAULT_CONFIG_FILE, readConfig } from './config.ts';
import { baseUrl, connectionTo, environmentPrefix } from './connection.ts';
import { engineTarget } from './engine-target.ts';
import type { Target, TargetOptions } from './target.ts';
import { CredentialsRefused, urlTarget } from './url-target.ts';

/** Opens `engine`, `engine:9`, a URL, `docker:V`, `jars:V`, `elasticsearch[:V]`, or a name from the config file. */
export async function openTarget(name: string, options: TargetOptions = {}): Promise<Target> {
  const [, kind, version] = /^(engine)(?::(.*))?$/s.exec(name) ?? [];
  if (kind === 'engine') return engineTarget(new Engine({ dialect: dialectOf(version) }), name);
  return openCluster(name, options);
}

function dialectOf(text: string | undefined): Dialect | undefined {
  const dialect = DIALECTS.find((known) => known === text);
  if (text === undefined || dialect) return dialect;
  throw new Error(`the engine has no dialect ${text}; it has ${DIALECTS.join(' and ')}`);
}

async function openCluster(name: string, options: TargetOptions): Promise<Target> {
  const config = await readConfig(options.config);
  const named = config.get(name);
  if (!named && !/^https?:\/\//i.test(name)) {
    const kinds = ['engine', 'engine:9', 'elasticsearch[:VERSION]', 'docker:VERSION', 'jars:VERSION', ...config.keys()];
    throw new Error(
      `unknown target ${name.replace(/^.*@/s, '')}; give an http(s):// URL or one of ${kinds.join(', ')}`,
    );
  }
  const sameCluster = [...config.values()].find(
    ({ url }) => URL.canParse(name) && baseUrl(new URL(url)) === baseUrl(new URL(name)),
  );
  const connection = connectionTo(named?.url ?? name, named ?? sameCluster, options);
  try {
    return await urlTarget(connection, named ? name : connection.url);
  } catch (error) {
    if (!(error instanceof CredentialsRefused)) throw error;
    const prefix = environmentPrefix(options.role);
    const hint = `Set ${prefix}API_KEY, or ${prefix}USERNAME and ${prefix}PASSWORD, or add the target to ${DEFAULT_CONFIG_FILE}.`;
    throw new Error(`${error.message}\n${hint}`, { cause: error });
  }
}
