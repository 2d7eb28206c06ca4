import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SideName } from '../../compare/index.ts';
import { printable, sideLabel } from '../../reports/index.ts';
import { formatSpecTest, writeDatasets } from '../../spec-runner/index.ts';
import { datasetOf, type Bundle, type Test } from './bundle.ts';

const MAX_LISTED_DIFFERENCES = 5;

interface Placing {
  readonly out: string;
  readonly expect: SideName;
  readonly mode: number;
  /** Whether other bundles may go to `out` too. */
  readonly isOneOfMany: boolean;
}

/** Gives the file of each test. */
export async function writeBundle({ tests, indices }: Bundle, placing: Placing): Promise<string[]> {
  const { out, expect, mode, isOneOfMany } = placing;
  const specs = tests.map((test) => specOf(test, expect));
  // Data that is there already may be what other specs expect.
  const isFlat = !isOneOfMany && !existsSync(join(out, 'datasets.json'));
  const folder = isFlat ? out : freeFolder(join(out, tests[0].id));
  await mkdir(folder, { recursive: true });
  await writeDatasets(folder, indices.map(datasetOf), { mode, sharedData: isFlat ? undefined : join(out, 'data') });
  const files = tests.map(({ id }) => join(folder, `${id}.csv-spec`));
  for (const [at, file] of files.entries()) await writeFile(file, specs[at], { mode });
  return files;
}

function freeFolder(path: string, attempt = 1): string {
  const candidate = attempt === 1 ? path : `${path}-${attempt}`;
  return existsSync(candidate) ? freeFolder(path, attempt + 1) : candidate;
}

function specOf(
  { id, time, request, differences, reason, isOrdered, sides, answers }: Test,
  preferred: SideName,
): string {
  const preferredAnswer = answers[preferred];
  // No test can expect a partial answer.
  const isUsable = preferredAnswer && !(preferredAnswer.ok && preferredAnswer.partial);
  const side = isUsable ? preferred : preferred === 'primary' ? 'shadow' : 'primary';
  const comment = [
    `At ${time}, ${sideLabel(sides.primary)} and ${sideLabel(sides.shadow)} differed:`,
    ...differences.slice(0, MAX_LISTED_DIFFERENCES).map(({ kind, message }) => `  [${kind}] ${message}`),
    ...(reason === undefined ? [] : [`  ${reason}`]),
    answers[side]
      ? `The test expects the answer of ${sideLabel(sides[side])}.`
      : 'The test expects nothing yet: put it to two targets with diff, or record an answer with run --record.',
  ];
  return formatSpecTest({
    name: `mismatch_${id}`,
    request,
    answer: answers[side],
    comment: comment.map(printable).join('\n'),
    ignoreOrder: isOrdered === undefined ? undefined : !isOrdered,
  });
}
