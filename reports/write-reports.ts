import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { showCell } from '../compare/index.ts';
import type { Run } from './result.ts';
import { summarize } from './summary.ts';

export async function writeReports(run: Run, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'report.json'), showCell({ formatVersion: 1, summary: summarize(run.results) }));
}
