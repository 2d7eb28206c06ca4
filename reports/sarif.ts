import { relative, sep } from 'node:path';
import { sentenceOf } from './problems.ts';
import type { Report } from './report.ts';

/** The errors and warnings of `check` in SARIF 2.1.0. Files are named relative to `root`. */
export function formatSarif({ results }: Report, root = process.env.GITHUB_WORKSPACE ?? '.'): string {
  const found = results.flatMap(({ problems = [], file = '', standing, acceptance }) =>
    problems
      .filter(({ severity }) => severity !== 'notice')
      .map((problem) => {
        const { name, severity, suggestion, line, column, length } = problem;
        const uri = relative(root, file).split(sep).map(encodeURIComponent).join('/');
        const region = { startLine: line, startColumn: column, endColumn: column + length };
        // SARIF reads `[text](target)` as a link.
        const text = [sentenceOf(problem), suggestion].filter(Boolean).join('\n').replaceAll('](', '\\](');
        return {
          ruleId: name,
          level: severity,
          message: { text },
          locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
          suppressions: standing === 'accepted' ? [{ kind: 'external', justification: acceptance }] : undefined,
        };
      }),
  );
  const rules = [...new Set(found.map(({ ruleId }) => ruleId))].sort().map((id) => ({ id }));
  const run = { tool: { driver: { name: 'esql-parity', rules } }, columnKind: 'unicodeCodePoints', results: found };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
