import { statSync } from 'node:fs';

/** A smaller file is done before a bar could be read. */
const MIN_BYTES = 4 * 1024 * 1024;

/** Shows a bar on a terminal while a large file is read. */
export async function withProgress<T>(
  label: string,
  file: string | undefined,
  read: (onProgress?: (bytes: number) => void) => Promise<T>,
): Promise<T> {
  const size = file !== undefined && process.stderr.isTTY ? statSync(file, { throwIfNoEntry: false })?.size : undefined;
  if (size === undefined || size < MIN_BYTES) return read();
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({
    format: '{label} {bar} {percentage}%',
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(size, 0, { label });
  return read((bytes) => bar.update(bytes)).finally(() => bar.stop());
}
