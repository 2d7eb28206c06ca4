import { DIFFERENCE_KINDS, VERDICTS } from '../../compare/index.ts';
import type { Baseline } from './baseline.ts';
import { parseVersioned, readIfPresent, replaceFile } from '../files.ts';

const FORMAT_VERSION = 2;

/** Gives undefined if there is no such file. */
export async function readBaseline(path: string): Promise<Baseline | undefined> {
  const text = await readIfPresent(path);
  if (text === undefined) return undefined;
  const { z } = await import('zod');
  const entry = z.object({
    target: z.string(),
    test: z.string(),
    verdict: z.enum(VERDICTS).exclude(['match']),
    kinds: z.array(z.enum(DIFFERENCE_KINDS)).optional(),
    difference: z.string().optional(),
    digest: z.string().optional(),
    file: z.string().optional(),
    reason: z.string().optional(),
  });
  const schema = z.object({
    formatVersion: z.literal([1, FORMAT_VERSION]),
    accepted: z.array(entry),
    files: z.array(z.object({ file: z.string(), tests: z.int() })).optional(),
  });
  const { formatVersion, accepted, files } = parseVersioned(text, path, 'a baseline', FORMAT_VERSION, schema);
  return { path, entries: accepted, sizes: files, isFormat1: formatVersion === 1 };
}

/** One sorted line for each entry, so that a change reads well in a pull request. */
export async function writeBaseline({ path, entries, sizes = [] }: Baseline): Promise<void> {
  const listOf = (items: readonly object[]): string => {
    const lines = items.map((item) => `\n    ${JSON.stringify(item)}`).sort();
    return lines.length > 0 ? `[${lines.join(',')}\n  ]` : '[]';
  };
  const members = [`"formatVersion": ${FORMAT_VERSION}`, `"accepted": ${listOf(entries)}`, `"files": ${listOf(sizes)}`];
  await replaceFile(path, `{\n  ${members.join(',\n  ')}\n}\n`);
}
