import { skipped } from '../../compare/index.ts';
import { diffAnswers } from '../diff-query.ts';
import type { Session } from '../session.ts';
import { failed, settledCase, type Case, type CaseOptions, type Outcome, type TestFile } from '../test-file.ts';
import { play, type AskedQuery, type YamlTest } from './play.ts';
import { requirementsOf } from './prerequisites.ts';
import { readSections, type Section } from './read-yaml.ts';

const SHARED_SECTIONS = ['requires', 'setup', 'teardown'];

export function readYamlFile(text: string): TestFile {
  const sections = readSections(text);
  const shared = sections.filter(({ name }) => SHARED_SECTIONS.includes(name));
  const stepsOf = (wanted: string): Section['steps'] =>
    shared.filter(({ name }) => name === wanted).flatMap(({ steps }) => steps);
  const tests = sections.filter((section) => !shared.includes(section));
  const cases = (tests.length > 0 ? tests : shared.filter(({ fault }) => fault)).map((section) => {
    const { name, line } = section;
    const fault = [section, ...shared].find((part) => part.fault)?.fault;
    if (fault) return settledCase(name, line, failed(`malformed test: ${fault.problem}`, fault.line));
    return caseOf(section, {
      steps: [...stepsOf('requires'), ...stepsOf('setup'), ...section.steps],
      teardown: stepsOf('teardown'),
      allowsAnyWarning: stepsOf('requires').length > 0,
    });
  });
  return { cases };
}

function caseOf({ name, line }: Section, test: YamlTest): Case {
  return {
    name,
    line,
    requirements: requirementsOf(test.steps),
    run: async (session, options) =>
      refusal([session], options) ?? (await play(test, session)) ?? { verdict: 'match', differences: [] },
    async diff(primary, shadow, options) {
      const refused = refusal([primary, shadow], options);
      return refused ? [refused] : diff(test, primary, shadow, options);
    },
  };
}

function refusal(sessions: readonly Session[], { disposable, load }: CaseOptions): Outcome | undefined {
  if (sessions.every(({ target }) => target.kind !== 'url')) return undefined;
  if (load === false) return skipped('a YAML test loads its own data, so it does not run with --no-load');
  if (disposable) return undefined;
  return skipped('a YAML test deletes every index, so against a URL it runs only with --disposable');
}

async function diff(test: YamlTest, primary: Session, shadow: Session, options: CaseOptions): Promise<Outcome[]> {
  const [first, second]: AskedQuery[][] = [[], []];
  const stops = [
    await play(test, primary, (query) => first.push(query)),
    await play(test, shadow, (query) => second.push(query)),
  ];
  const outcomes = await Promise.all(
    first.slice(0, second.length).map(async ({ line, request, answer, target }, at): Promise<Outcome> => ({
      ...(await diffAnswers(request, [answer, second[at].answer], [target, second[at].target], options)),
      line,
    })),
  );
  const stop = stops.find((outcome) => outcome && outcome.verdict !== 'mismatch') ?? stops[0] ?? stops[1];
  if (stop?.verdict === 'mismatch') {
    const names = [primary, shadow].filter((_, at) => stops[at]).map(({ target }) => target.name);
    return [...outcomes, { ...stop, reason: `the test could not go on against ${names.join(' and ')}` }];
  }
  if (stop) return [...outcomes, stop];
  return outcomes.length > 0 ? outcomes : [skipped('the test has no esql.query step')];
}
