import { closeSync, existsSync, fstatSync, openSync, statSync } from 'node:fs';

/** Besides the file that is being written. */
export const OLDER_FILES = 4;

export function olderFile(path: string, age: number): string {
  return age === 0 ? path : `${path}.${age}`;
}

/** The file that was rotated out last, until what must last of it is in the kept file. */
export function leavingFile(path: string): string {
  return olderFile(path, OLDER_FILES + 1);
}

/** The mismatches of the files that are gone, and the counts of their other records. */
export function keptFile(path: string): string {
  return `${path}.kept`;
}

/** The next kept file. It is the valid one from the moment at which the leaving file is deleted. */
export function draftFile(path: string): string {
  return `${path}.kept.next`;
}

/** A file as far as it was written when it was opened. */
export interface OpenFile {
  readonly name: string;
  readonly descriptor: number;
  readonly size: number;
}

export function openFile(name: string): OpenFile {
  const descriptor = openSync(name, 'r');
  const stats = fstatSync(descriptor);
  return { name, descriptor, size: stats.isFile() ? stats.size : Infinity };
}

export function closeFiles(files: readonly OpenFile[]): void {
  for (const { descriptor } of files) closeSync(descriptor);
}

/** Oldest first, and all as of one moment, although a proxy may be rotating them. */
export function openJournalFiles(path: string): OpenFile[] {
  if (existsSync(path) && statSync(path).isDirectory()) throw new Error(`${path} is a folder, not a journal`);
  const layout = (): string =>
    JSON.stringify(namesOf(path).map((name) => [name, statSync(name, { throwIfNoEntry: false })?.ino]));
  for (;;) {
    const before = layout();
    const files: OpenFile[] = [];
    try {
      for (const name of namesOf(path)) files.push(openFile(name));
      if (layout() === before) return files;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
        closeFiles(files);
        throw new Error(`cannot read the journal ${path}: ${(error as Error).message}`, { cause: error });
      }
    }
    closeFiles(files);
  }
}

export function isDraftValid(path: string): boolean {
  return existsSync(draftFile(path)) && !existsSync(leavingFile(path));
}

function namesOf(path: string): string[] {
  const rotated = Array.from({ length: OLDER_FILES + 1 }, (_, position) => olderFile(path, OLDER_FILES - position));
  const kept = isDraftValid(path) ? draftFile(path) : keptFile(path);
  return [kept, leavingFile(path), ...rotated].filter((name) => existsSync(name));
}
