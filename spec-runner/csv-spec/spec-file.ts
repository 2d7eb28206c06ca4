import { skipped } from '../../compare/index.ts';
import { printable } from '../../reports/index.ts';
import { rewriteTextFile } from '../../targets/index.ts';
import type { Data } from '../data/dataset.ts';
import { diffQuery } from '../diff-query.ts';
import type { Session } from '../session.ts';
import { failed, settledCase, type Case, type CaseOptions, type Outcome, type TestFile } from '../test-file.ts';
import { judge } from './judge.ts';
import { readSpec } from './read-spec.ts';
import { obstacleToRecording, withRecordings, type Recording } from './record.ts';
import { SpecError, type SpecTest } from './spec-test.ts';
import { steadying } from './steady.ts';

export function readSpecFile(file: string, text: string, data: () => Data): TestFile {
  const recordings: Recording[] = [];

  async function run(test: SpecTest, session: Session, options: CaseOptions): Promise<Outcome> {
    const { request, table, error, lines } = test;
    const asked = await session.ask(request, test.requirements, data());
    if ('verdict' in asked) return { ...asked, request };
    const { answer } = asked;
    const outcome = { ...judge(test, answer, session.target, options), request, shadow: answer };
    if (outcome.verdict !== 'mismatch') return outcome;
    const incomplete = asked.incomplete(table?.columns.map(({ name }) => name) ?? (error && []));
    if (incomplete) return { ...incomplete, request };
    if (!options.record) return outcome;

    const obstacle = obstacleToRecording({ test, answer });
    if (obstacle !== undefined) return { ...outcome, reason: obstacle };
    const steady = answer.ok ? steadying(request, answer, await session.askEngine(request, data())) : undefined;
    if (typeof steady === 'string') return { ...outcome, reason: `not recorded: ${steady}` };
    recordings.push({ test, answer, steady });
    for (const text of steady?.notes ?? []) options.log?.(printable(`warning: ${file} ${lines.name.text}: ${text}`));
    const note = answer.ok ? '' : ` as an error: ${answer.reason}`;
    if (table || error || note)
      options.log?.(printable(`${table || error ? 'Corrected' : 'Recorded'} ${file} ${lines.name.text}${note}`));
    return { verdict: 'match', differences: [], request };
  }

  const cases = readSpec(text).map(({ name, line, test }): Case => {
    if (test === 'disabled') return settledCase(name, line, skipped('its name ends in -Ignore'));
    if (test instanceof SpecError) return settledCase(name, line, failed(`malformed test: ${test.message}`, test.line));
    return {
      name,
      line,
      request: test.request,
      requirements: test.requirements,
      run: (session, options) => run(test, session, options),
      diff: async (primary, shadow, options) => [await diffQuery(primary, shadow, test, data(), options)],
    };
  });
  return {
    cases,
    save() {
      if (recordings.length > 0) rewriteTextFile(file, text, withRecordings(text, recordings));
    },
  };
}
