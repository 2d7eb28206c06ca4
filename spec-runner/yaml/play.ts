import { isJsonObject, type Answer, type QueryRequest } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Session } from '../session.ts';
import type { Outcome } from '../test-file.ts';
import { assert, isAssertion } from './assertions.ts';
import { bodyOf, checkStatus, checkWarnings, readCall, type Call } from './call.ts';
import { withCleanState } from './clean-state.ts';
import { checkPrerequisite } from './prerequisites.ts';
import type { Step } from './read-yaml.ts';
import { Stash } from './stash.ts';
import { malformed, Stop, unsupportedStep } from './stop.ts';
import { textOf } from './values.ts';

export interface YamlTest {
  /** Those of `setup`, and then the test's own. */
  readonly steps: readonly Step[];
  readonly teardown: readonly Step[];
  /** Elastic's client tests do not list their warnings. */
  readonly allowsAnyWarning: boolean;
}

export interface AskedQuery {
  readonly line: number;
  readonly request: QueryRequest;
  readonly answer: Answer;
  /** If it is the engine, with the data that it had at this step. */
  readonly target: Target;
}

const STEPS_NOT_BUILT = ['is_after', 'transform_and_set'];

/**
 * Plays a test from a clean state, and says why it stopped early, if it did. With `onQuery`, nothing is asserted, and
 * each `esql.query` step is handed over with its answer.
 */
export async function play(
  test: YamlTest,
  session: Session,
  onQuery?: (query: AskedQuery) => void,
): Promise<Outcome | undefined> {
  const prerequisites = [...test.steps, ...test.teardown].filter(isPrerequisite);
  const obstacle = await eachStep(prerequisites, (step) => checkPrerequisite(step, session));
  return obstacle ?? withCleanState(session, (target, calls) => new Player(test, target, calls, onQuery).play());
}

function isPrerequisite({ kind }: Step): boolean {
  return kind === 'requires' || kind === 'skip';
}

async function eachStep(steps: readonly Step[], take: (step: Step) => Promise<void>): Promise<Outcome | undefined> {
  for (const step of steps) {
    try {
      await take(step);
    } catch (error) {
      if (error instanceof Stop) return { ...error.comparison, line: step.line };
      throw error;
    }
  }
  return undefined;
}

class Player {
  private readonly stash = new Stash();
  private lastQuery: QueryRequest | undefined;

  constructor(
    private readonly test: YamlTest,
    private readonly target: Target,
    private readonly calls: Call[],
    private readonly onQuery?: (query: AskedQuery) => void,
  ) {}

  async play(): Promise<Outcome | undefined> {
    const stopped = await eachStep(this.test.steps, (step) => this.take(step));
    const request = this.lastQuery;
    const stoppedInTeardown = await eachStep(this.test.teardown, (step) => this.take(step));
    return stopped ? { ...stopped, request } : stoppedInTeardown;
  }

  private async take(step: Step): Promise<void> {
    const { kind, value } = step;
    if (kind === 'do') return this.call(step);
    if (kind === 'set') {
      if (!isJsonObject(value)) throw malformed('set takes { path: name }');
      for (const [path, name] of Object.entries(value)) this.stash.set(textOf(name), this.stash.at(path));
    } else if (isAssertion(kind)) {
      if (!this.onQuery) assert(step, this.stash);
    } else if (STEPS_NOT_BUILT.includes(kind)) throw unsupportedStep(`the runner lacks the step ${kind}`);
    else if (!isPrerequisite(step)) throw malformed(`there is no step called ${kind}`);
  }

  private async call({ value, line }: Step): Promise<void> {
    const call = readCall(this.stash.fill(value));
    const request = (this.lastQuery = queryOf(call));
    const response = await this.target.request(call.request);
    this.stash.set('body', bodyOf(call, response));
    if (response.status < 300) this.calls.push(call);
    if (this.onQuery && request) {
      const target = { ...this.target, engine: this.target.engine?.fork() };
      return this.onQuery({ line, request, target, answer: await this.target.query(request) });
    }
    checkStatus(call, response);
    if (!this.onQuery && response.status < 400) checkWarnings(call, response, this.test.allowsAnyWarning);
  }
}

function queryOf({ api, body }: Call): QueryRequest | undefined {
  if (api !== 'esql.query' || !isJsonObject(body) || typeof body.query !== 'string') return undefined;
  const { query, params, filter, locale, time_zone } = body;
  return { query, params, filter, locale, time_zone } as QueryRequest;
}
