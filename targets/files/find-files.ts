import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { asFileError } from './file-error.ts';

/** The files that the paths name, each once. A folder stands for the files below it that are wanted, by name. */
export function findFiles(paths: readonly string[], isWanted: (file: string) => boolean): string[] {
  const seen = new Set<string>();
  function visit(path: string, isNamed: boolean): string[] {
    try {
      const stats = statSync(path, { throwIfNoEntry: isNamed || isWanted(path) });
      const real = stats && realpathSync(path);
      if (!real || seen.has(real)) return [];
      if (!stats.isDirectory() && !isNamed && !isWanted(path)) return [];
      seen.add(real);
      if (!stats.isDirectory()) return [path];
      const names = readdirSync(path).filter((name) => !name.startsWith('.') && name !== 'node_modules');
      return names.sort().flatMap((name) => visit(join(path, name), false));
    } catch (error) {
      throw asFileError(path, error);
    }
  }
  return paths.flatMap((path) => visit(path, true));
}
