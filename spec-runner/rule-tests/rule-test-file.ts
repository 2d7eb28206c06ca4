// A YAML file that names a rule, sample events, and what must and must not alert.
import { dirname, isAbsolute, join } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { judged, skipped } from '../../compare/index.ts';
import { dialectOfVersion, ElasticsearchError, UNSUPPORTED_BY_ENGINE, type JsonObject } from '../../engine/index.ts';
import { FileError } from '../../targets/index.ts';
import { failed, type Case, type Outcome, type TestFile } from '../test-file.ts';
import { readEvents } from './events.ts';
import { readRule } from './rule.ts';
import { Trial, type Alert } from './trial.ts';
import { whyQuiet } from './why-quiet.ts';

const MAX_EXPLAINED = 10;

const listOf = <T extends z.ZodType>(item: T): z.ZodType<z.infer<T>[]> =>
  z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item).min(1));
const names = listOf(z.union([z.string(), z.bigint()]).transform(String));
const shared = {
  events: listOf(z.union([z.string(), z.record(z.string(), z.unknown())])).optional(),
  now: z.iso.datetime({ offset: true }).optional(),
};
const TEST = z
  .strictObject({
    name: z.string(),
    ...shared,
    alerts: z.union([z.boolean(), z.bigint().nonnegative()], 'expected true, false or a number').optional(),
    alerts_on: names.optional(),
    ignores: names.optional(),
  })
  .refine(
    (test) => (test.alerts ?? test.alerts_on ?? test.ignores) !== undefined,
    'expected alerts, alerts_on or ignores',
  );
const FILE = z.strictObject({
  rule: z.string(),
  name: z.string().optional(),
  types: z.record(z.string(), z.string()).default({}),
  ...shared,
  tests: z.array(TEST).min(1),
});

type Test = z.infer<typeof TEST>;

function listed(alerts: readonly Alert[]): string {
  const shown = alerts.slice(0, MAX_EXPLAINED).flatMap((alert) => (alert ? `[${alert.join(', ')}]` : []));
  return shown.length > 0 ? `, on ${shown.join(', ')}` : '';
}

async function faultsOf({ alerts: wanted, alerts_on: loud = [], ignores = [] }: Test, trial: Trial): Promise<string[]> {
  const unknown = [...loud, ...ignores].find((name) => !trial.events.some((event) => event.name === name));
  if (unknown !== undefined)
    return [`there is no event [${unknown}]: an event is named by its _id, or else by its position`];
  const alerts = await trial.alerts();
  if (loud.length + ignores.length > 0 && alerts.includes(undefined))
    return ["the rule's answer has no _id, so only the number of its alerts can be tested"];
  const alerted = new Set(alerts.flat());
  const isTooFew = wanted === true ? alerts.length === 0 : alerts.length < Number(wanted ?? 0);
  const isTooMany = wanted !== undefined && wanted !== true && alerts.length > Number(wanted);
  const expected = wanted === true ? 'an alert' : `${Number(wanted)} alert${wanted === 1n ? '' : 's'}`;
  const isWanted = (name: string): boolean =>
    loud.includes(name) || (isTooFew && loud.length === 0 && !ignores.includes(name));
  const quiet = trial.events.filter(({ name }) => !alerted.has(name) && isWanted(name)).slice(0, MAX_EXPLAINED);
  const causes = await Promise.all(quiet.map((event) => whyQuiet(event, trial)));
  return [
    ...(isTooFew || isTooMany ? [`expected ${expected}, found ${alerts.length}${listed(alerts)}`] : []),
    ...ignores.filter((name) => alerted.has(name)).map((name) => `event ${name} alerts, and must not`),
    ...quiet.flatMap(({ name }, at) => causes[at].split('\n').map((cause) => `event ${name} does not alert: ${cause}`)),
  ];
}

function outcomeOfError(error: unknown): Outcome {
  if (error instanceof FileError) return failed(error.message);
  if (!(error instanceof ElasticsearchError)) throw error;
  return error.type === UNSUPPORTED_BY_ENGINE
    ? { verdict: 'unsupported', differences: [], reason: error.message }
    : failed(`the rule cannot run: ${error.message}`);
}

/** Throws a FileError. */
export function readRuleTestFile(file: string, text: string): TestFile {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, intAsBigInt: true, prettyErrors: false });
  const [fault] = document.errors;
  if (fault) throw new FileError(file, lineCounter.linePos(fault.pos[0]).line, `not YAML: ${fault.message}`);
  const lineOf = (path: readonly PropertyKey[]): number => {
    const node = document.getIn(path, true);
    return isNode(node) || path.length === 0
      ? lineCounter.linePos((isNode(node) && node.range?.[0]) || 0).line
      : lineOf(path.slice(0, -1));
  };
  const { data, error } = FILE.safeParse(document.toJS());
  if (!data) {
    const [{ path, message }] = error.issues;
    throw new FileError(file, lineOf(path), [path.join('.'), message].filter(Boolean).join(': '));
  }
  const beside = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));

  const run = async (test: Test, version: string): Promise<Outcome> => {
    const { events = data.events ?? [], now = data.now } = test;
    const parts = events.map((part) => (typeof part === 'string' ? beside(part) : (part as JsonObject)));
    const settings = { dialect: dialectOfVersion(version), types: data.types, now: now ? Date.parse(now) : undefined };
    const trial = new Trial(await readRule(beside(data.rule), data.name), await readEvents(parts, file), settings);
    return judged((await faultsOf(test, trial)).map((message) => ({ kind: 'rows', message })));
  };
  const onlyEngine = skipped("a rule's test runs only with `run` on the engine, whose clock can be fixed");
  const cases = data.tests.map((test, at): Case => ({
    name: test.name,
    line: lineOf(['tests', at]),
    run: async ({ target }) => (target.isStandIn ? run(test, target.version).catch(outcomeOfError) : onlyEngine),
    diff: async () => [onlyEngine],
  }));
  return { cases };
}
