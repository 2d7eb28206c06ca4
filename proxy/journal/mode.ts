import { statSync } from 'node:fs';

const OWNER_ONLY = 0o600;

/** The mode for a file that shows what a journal holds. The owner of a read-only journal may still replace it. */
export function modeOfJournal(path: string | undefined): number {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? (stats.mode & 0o666) | OWNER_ONLY : OWNER_ONLY;
}
