import { join } from 'node:path';
import { stringifyJson } from '../../engine/index.ts';
import { plural, truncate, type Result } from '../../reports/index.ts';
import type { FuzzRun } from '../fuzz.ts';
import type { World } from '../world/world.ts';

/** In the folder of a report. */
export const FINDINGS_FOLDER = 'findings';

const SHOWN = { documents: 20, length: 1000 };

/** The run as its reports show it: each finding with its data, and with its folder if there is a report to hold one. */
export function withEvidence(run: FuzzRun, report: string | undefined): FuzzRun {
  const shown = (result: Result): Result => {
    const finding = run.findings.find(({ id }) => id === result.id);
    if (!finding) return result;
    const data = dataOf(finding.world) || undefined;
    if (report === undefined) return { ...result, data };
    const target = run[finding.wrong.at(0) ?? 'shadow'].name;
    const test = [
      'esql-parity',
      'run',
      join(report, FINDINGS_FOLDER, finding.id),
      '--target',
      target,
      '--no-known-divergences',
    ];
    return { ...result, data, folder: `${FINDINGS_FOLDER}/${finding.id}`, moreCommands: [test] };
  };
  return { ...run, results: run.results.map(shown) };
}

function dataOf({ indices }: World): string {
  const lines = indices.flatMap(({ name, properties, settings, segments }) => {
    const documents = segments.flat();
    const rest = documents.length - SHOWN.documents;
    return [
      `${name}: ${stringifyJson({ properties, settings })}`,
      ...documents.slice(0, SHOWN.documents).map((document) => stringifyJson(document)),
      ...(rest > 0 ? [`and ${plural(rest, 'more document')}`] : []),
    ];
  });
  return lines.map((line) => truncate(line, SHOWN.length)).join('\n');
}
