import { statSync } from 'node:fs';
import type { Dataset } from './dataset.ts';

/** A smaller file is loaded before a bar could be read. */
const MIN_BYTES = 4 * 1024 * 1024;

/** Shows a bar on a terminal while a large file is loaded. */
export async function withProgress(
  { name, file }: Dataset,
  load: (onProgress?: (bytes: number) => void) => Promise<void>,
): Promise<void> {
  const size = file !== undefined && process.stderr.isTTY ? statSync(file, { throwIfNoEntry: false })?.size : undefined;
  if (size === undefined || size < MIN_BYTES) return load();
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({ format: 'Loading {name} {bar} {percentage}%', clearOnComplete: true });
  bar.start(size, 0, { name });
  await load((bytes) => bar.update(bytes)).finally(() => bar.stop());
}
