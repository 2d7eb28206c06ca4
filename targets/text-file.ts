import { readFileSync } from 'node:fs';

export function readTextFile(path: string): string {
  return new TextDecoder().decode(readFileSync(path));
}
