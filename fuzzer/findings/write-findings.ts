import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringifyJson, type Answer } from '../../engine/index.ts';
import type { Sides } from '../../reports/index.ts';
import { formatSpecTest } from '../../spec-runner/index.ts';
import type { FuzzRun } from '../fuzz.ts';
import { serverFailureOf } from '../oracles/examine.ts';
import type { World } from '../world/world.ts';
import { blameOf, formatBugReport, scriptOf } from './bug-report.ts';
import type { Finding } from './findings.ts';
import { withPlainNames } from './plain-names.ts';

/** Gives each finding a folder of its id, with a bug report, its script, a csv-spec test and the test's data. */
export async function writeFindings(run: FuzzRun, folder: string): Promise<void> {
  for (const finding of run.findings) {
    const reproduce = run.results.find(({ id }) => id === finding.id)?.reproduce ?? [];
    await writeFinding(finding, run, reproduce, join(folder, finding.id));
  }
}

export async function writeFinding(
  found: Finding,
  sides: Sides,
  reproduce: readonly string[],
  folder: string,
): Promise<void> {
  const finding = withPlainNames(found);
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, 'report.md'), formatBugReport(finding, sides, reproduce));
  await writeFile(join(folder, 'reproduce.sh'), `#!/bin/sh\n${scriptOf(finding).join('\n')}\n`, { mode: 0o755 });
  await writeFile(join(folder, 'finding.csv-spec'), formatSpec(finding, sides));
  await writeFile(join(folder, 'datasets.json'), formatDatasets(finding.world));
}

/** The test expects the answer of a side that is not shown to be wrong, and so fails on the other. */
function formatSpec(finding: Finding, sides: Sides): string {
  const { id, cause, request, answers, wrong, contradiction } = finding;
  const comment = `${cause}\n${blameOf(finding, sides)}`;
  if (finding.oracle === 'equivalence' && contradiction) {
    const queries = [contradiction.query, ...contradiction.parts];
    const tests = queries.map((it, at) =>
      formatSpecTest({
        name: `${id}-${at + 1}`,
        request: { query: it, filter: contradiction.filter },
        answer: contradiction.right[at],
        comment,
      }),
    );
    return tests.join('\n');
  }
  const candidates: Answer[] = (['primary', 'shadow', 'reference'] as const)
    .filter((side) => side === 'reference' || !wrong.includes(side))
    .map((side) => answers[side]);
  return formatSpecTest({
    name: id,
    request,
    answer: candidates.find((it) => !serverFailureOf(it)),
    comment,
  });
}

function formatDatasets({ indices, policies }: World): string {
  const entries = [
    ...indices.map(({ name, settings, properties, segments }) => [
      name,
      { mapping: { properties }, settings, documents: segments.flat() },
    ]),
    ...policies.map(({ name, definition }) => [name, { enrichPolicy: definition }]),
  ];
  return `${stringifyJson(Object.fromEntries(entries), 2)}\n`;
}
