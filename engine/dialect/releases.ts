/** The minor releases that the engine speaks, each with the version that it says it is. */
const VERSIONS = {
  '8.16': '8.16.0',
  '8.17': '8.17.0',
  '8.18': '8.18.0',
  '8.19': '8.19.21',
  '9.0': '9.0.0',
  '9.1': '9.1.0',
  '9.2': '9.2.0',
  '9.3': '9.3.0',
  '9.4': '9.4.0',
  '9.5': '9.5.0',
} as const;

export type Release = keyof typeof VERSIONS;

/** The release whose language the engine speaks. `9` is the newest. */
export type Dialect = Release | '9';

/**
 * The release that brought something. 8.18 shipped with 9.0 and 8.19 with 9.1, so what came in 8.19 is in 9.1 and not
 * in 9.0, and what came in 9.0 is in no 8.x. A pair names the first release of each line, where that rule does not hold.
 */
export type Since = Release | readonly [Release, Release];

export const RELEASES = Object.keys(VERSIONS) as readonly Release[];
export const DEFAULT_DIALECT: Dialect = '8.19';
export const NEWEST_RELEASE: Release = '9.5';

const SHIPPED_WITH: Partial<Record<Release, Release>> = { '8.19': '9.1' };

export function releaseOf(dialect: Dialect): Release {
  return dialect === '9' ? NEWEST_RELEASE : dialect;
}

export function dialectNamed(text: string): Dialect {
  const dialect = [...RELEASES, '9' as const].find((known) => known === text);
  if (dialect) return dialect;
  throw new Error(`the engine has no dialect ${text}; it has ${RELEASES.join(', ')}, and 9 for the newest`);
}

export function standInVersion(dialect: Dialect): string {
  return VERSIONS[releaseOf(dialect)];
}

/** Whether a dialect has what came in a release. What names no release is in all. */
export function isSince(dialect: Dialect, since: Since | undefined): boolean {
  if (since === undefined) return true;
  const release = releaseOf(dialect);
  const isLine9 = release.startsWith('9');
  const [in8, in9] = typeof since === 'string' ? [since, SHIPPED_WITH[since] ?? since] : since;
  return RELEASES.indexOf(release) >= RELEASES.indexOf(isLine9 ? in9 : in8);
}

/** The dialect for a version such as `9.2.1`: its minor release, or else the nearest that the engine has. */
export function dialectOfVersion(version: string): Release {
  const [major, minor] = version.split('.').map((part) => Number.parseInt(part));
  const exact = RELEASES.find((release) => release === `${major}.${minor}`);
  if (exact) return exact;
  if (major >= 9) return NEWEST_RELEASE;
  return major < 8 || minor < 16 ? '8.16' : '8.19';
}
