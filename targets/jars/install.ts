import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../package-root.ts';
import { findTool, runTool } from '../tools.ts';

/** The releases that can be assembled, each with the nearest one at which its HTTP transport was published. */
const TRANSPORT_VERSIONS = new Map([
  ['8.19.21', '8.19.21'],
  ['8.16.0', '8.16.6'],
]);

/** Why this release cannot be run from jars here, if it cannot. */
export function jarsObstacle(version: string): string | undefined {
  if (!TRANSPORT_VERSIONS.has(version)) {
    return `only ${[...TRANSPORT_VERSIONS.keys()].join(' and ')} can be assembled from published jars`;
  }
  const needed = existsSync(installFolder(version)) ? (['java'] as const) : (['java', 'javac', 'mvn'] as const);
  const missing = needed.filter((tool) => findTool(tool) === undefined);
  if (missing.length === 0) return undefined;
  return `a JDK (17 or later) and Maven are needed, and ${missing.join(', ')} cannot be found`;
}

/** Gives the folder with `lib/` and `classes/`. The first call downloads and compiles them; concurrent ones wait. */
export async function installJars(version: string, log: (line: string) => void): Promise<string> {
  const folder = installFolder(version);
  if (existsSync(folder)) return folder;
  mkdirSync(cacheFolder(), { recursive: true });
  const { default: lockfile } = await import('proper-lockfile');
  // One lock for all releases, because Maven's own repository is not safe for concurrent downloads.
  const lock = join(cacheFolder(), 'install');
  if (await lockfile.check(lock, { realpath: false })) log('Waiting for another download of Elasticsearch to end');
  const unlock = await lockfile.lock(lock, {
    realpath: false,
    stale: 30_000,
    retries: { retries: 3600, factor: 1, minTimeout: 500 },
  });
  try {
    if (!existsSync(folder)) await build(version, folder, log);
  } finally {
    await unlock();
  }
  return folder;
}

/** The folder gets its name only when it is complete, so an interrupted download is never taken for an installed one. */
async function build(version: string, folder: string, log: (line: string) => void): Promise<void> {
  const cwd = `${folder}.partial`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd);
  copyFileSync(javaPath('pom.xml'), join(cwd, 'pom.xml'));

  log(`Downloading Elasticsearch ${version} with Maven (about 60 MB, once) into ${folder}`);
  let jars = 0;
  const onLine = (line: string): void => {
    const jar = /Downloaded from .*\/([^/]+\.jar) \(([^)]*?)( at .*)?\)/.exec(line);
    if (jar) log(`  ${String(++jars).padStart(3)} ${jar[1]} (${jar[2]})`);
  };
  const properties = [`-Des=${version}`, `-Des.transport=${TRANSPORT_VERSIONS.get(version)}`, '-DoutputDirectory=lib'];
  await runTool(findTool('mvn') ?? 'mvn', ['-B', ...properties, 'dependency:copy-dependencies'], { cwd, onLine })
    .finished;

  log('Compiling the launcher');
  const flags = ['-proc:none', '-nowarn', '--release', '17', '-d', 'classes', '-cp', join('lib', '*')];
  await runTool(findTool('javac') ?? 'javac', [...flags, ...sourcesOf(version)], { cwd }).finished;
  renameSync(cwd, folder);
}

function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'esql-parity');
}

/** Named for the launcher's source too, so that a new release of this package compiles it afresh. */
function installFolder(version: string): string {
  const hash = createHash('sha256');
  for (const file of [javaPath('pom.xml'), ...sourcesOf(version)]) hash.update(readFileSync(file));
  return join(cacheFolder(), `elasticsearch-${version}-${hash.digest('hex').slice(0, 8)}`);
}

function sourcesOf(version: string): string[] {
  return ['common', version.replace(/\.\d+$/, '')].flatMap((folder) =>
    readdirSync(javaPath(folder))
      .sort()
      .map((file) => javaPath(folder, file)),
  );
}

function javaPath(...parts: string[]): string {
  return packagePath('targets', 'jars', 'java', ...parts);
}
