import { DIFFERENCE_KINDS, VERDICTS } from '../compare/index.ts';
import type { Baseline } from './baseline.ts';
import { parseVersioned, readIfPresent, replaceFile } from './files.ts';

const FORMAT_VERSION = 1;

/** Gives undefined if there is no such file. */
export async function readBaseline(path: string): Promise<Baseline | undefined> {
  const text = await readIfPresent(path);
  if (text === undefined) return undefined;
  const { z } = await import('zod');
  const entry = z.object({
    target: z.string(),
    test: z.string(),
    verdict: z.enum(VERDICTS).exclude(['match', 'known']),
    kinds: z.array(z.enum(DIFFERENCE_KINDS)).optional(),
    digest: z.string().optional(),
    file: z.string().optional(),
  });
  const schema = z.object({ formatVersion: z.literal(FORMAT_VERSION), accepted: z.array(entry) });
  return { path, entries: parseVersioned(text, path, 'a baseline', FORMAT_VERSION, schema).accepted };
}

/** One sorted line for each entry, so that a change reads well in a pull request. */
export async function writeBaseline({ path, entries }: Baseline): Promise<void> {
  const lines = entries.map((entry) => `\n    ${JSON.stringify(entry)}`).sort();
  const list = lines.length > 0 ? `[${lines.join(',')}\n  ]` : '[]';
  await replaceFile(path, `{\n  "formatVersion": ${FORMAT_VERSION},\n  "accepted": ${list}\n}\n`);
}
