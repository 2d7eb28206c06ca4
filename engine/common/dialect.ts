export const DIALECTS = ['8.19', '9'] as const;

/** The release line whose language the engine speaks. */
export type Dialect = (typeof DIALECTS)[number];

export const DEFAULT_DIALECT: Dialect = '8.19';

export function dialectHas(dialect: Dialect, since: Dialect | undefined): boolean {
  return since === undefined || DIALECTS.indexOf(dialect) >= DIALECTS.indexOf(since);
}

/** The release that each dialect says it is. */
export const STAND_IN_VERSIONS: Readonly<Record<Dialect, string>> = { '8.19': '8.19.21', '9': '9.4.0' };
