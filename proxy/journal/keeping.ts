import { existsSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { stringifyJson } from '../../engine/index.ts';
import { countedOf, Counts, type Counted } from './counts.ts';
import { bareRecord } from './entry.ts';
import { closeFiles, draftFile, isDraftValid, keptFile, leavingFile, openFile } from './files.ts';
import { parseRecord } from './reader.ts';
import { FORMAT_VERSION } from './record.ts';
import { scan } from './scan.ts';

const MEGABYTE = 1024 * 1024;
/** Whatever the size of the journal's files: for all findings, and for the examples of shapes with their data. */
const MIN_BYTES = { findings: MEGABYTE, examples: 32 * MEGABYTE };
const COUNT_ROWS = { min: 200, max: 20_000, bytesEach: 500 };

interface Finding {
  readonly id: string;
  readonly counted: Counted;
  readonly hasData: boolean;
  readonly line: string;
}

/**
 * Moves what must last of the leaving file into the kept file, and deletes it. A kill at any point leaves each record
 * counted once, and the next call finishes the work.
 */
export async function keepWhatLasts(path: string, maxBytes: number): Promise<void> {
  if (existsSync(leavingFile(path))) {
    const lines = await lastingLines([keptFile(path), leavingFile(path)].filter(existsSync), maxBytes);
    const draft = await open(draftFile(path), 'w', 0o600);
    try {
      for (let start = 0; start < lines.length; start += 500) {
        await draft.appendFile(`${lines.slice(start, start + 500).join('\n')}\n`);
      }
      await draft.sync();
    } finally {
      await draft.close();
    }
    await rm(leavingFile(path));
  }
  if (isDraftValid(path)) await rename(draftFile(path), keptFile(path));
}

async function lastingLines(names: readonly string[], maxBytes: number): Promise<string[]> {
  const counts = new Counts(Math.min(COUNT_ROWS.max, Math.max(COUNT_ROWS.min, maxBytes / COUNT_ROWS.bytesEach)));
  const findings: Finding[] = [];
  const files = names.map(openFile);
  try {
    for await (const item of scan(files)) {
      const counted = 'counted' in item ? item.counted : countedOf(item.record);
      if ('counted' in item || counted.shape === undefined) counts.add(counted);
      else {
        const hasData = item.record.data?.every(({ omitted }) => omitted === undefined) ?? false;
        findings.push({ id: item.record.id, counted, hasData, line: item.line });
      }
    }
  } finally {
    closeFiles(files);
  }
  const chosen = choose(findings, maxBytes);
  for (const finding of findings) if (!chosen.has(finding)) counts.add(finding.counted);
  return [
    ...counts.values().map((counted) => JSON.stringify({ formatVersion: FORMAT_VERSION, counted })),
    ...findings.flatMap((finding) => chosen.get(finding) ?? []),
  ];
}

/** An example of each shape of mismatch in any case. Then, while there is room, the other findings, rarest first. */
function choose(findings: readonly Finding[], maxBytes: number): Map<Finding, string> {
  const bestFirst = findings.toReversed().sort((first, second) => Number(second.hasData) - Number(first.hasData));
  const [mismatches, known] = ['mismatch', 'known'].map((verdict) =>
    bestFirst.filter(({ counted }) => counted.verdict === verdict),
  );
  const shapeOf = ({ counted }: Finding): string => `${counted.kinds?.join()} ${counted.divergence} ${counted.shape}`;
  const chosen = new Map<Finding, string>();
  let bytes = 0;
  const keep = (finding: Finding, line: string): void => {
    chosen.set(finding, line);
    bytes += line.length;
  };
  for (const example of firstOfEach(mismatches, shapeOf).sort((a, b) => a.line.length - b.line.length)) {
    const fits = bytes + example.line.length <= Math.max(maxBytes, MIN_BYTES.examples);
    keep(example, fits ? example.line : stringifyJson(bareRecord(parseRecord(example.line))));
  }
  for (const other of [...firstOfEach(mismatches, ({ id }) => id), ...firstOfEach(known, shapeOf), ...mismatches]) {
    const fits = bytes + other.line.length <= Math.max(maxBytes, MIN_BYTES.findings);
    if (fits && !chosen.has(other)) keep(other, other.line);
  }
  return chosen;
}

function firstOfEach(findings: readonly Finding[], keyOf: (finding: Finding) => string): Finding[] {
  const seen = new Set<string>();
  return findings.filter((finding) => !seen.has(keyOf(finding)) && seen.add(keyOf(finding)));
}
