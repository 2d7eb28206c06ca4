import {
  compareAnswers,
  compareAskingAgain,
  type AskBoth,
  type CompareOptions,
  type Comparison,
  type SideName,
} from '../../compare/index.ts';
import { dialectOfVersion, Engine, type Answer, type Failure, type QueryRequest } from '../../engine/index.ts';
import { engineTarget, pairOf, type Target } from '../../targets/index.ts';
import { EMPTY_WORLD, type World } from '../world/world.ts';
import { WorldLoader } from './world-loader.ts';

export const SIDES: readonly SideName[] = ['primary', 'shadow'];

export interface ArenaOptions {
  readonly primary: Target;
  readonly shadow: Target;
  /** How long a target may take over one query, in milliseconds. */
  readonly timeout: number;
  readonly knownDivergences?: boolean;
}

/** What both sides, and the engine, say to one query. */
export type Answers = Readonly<Record<SideName | 'reference', Answer>>;

export const DEFAULT_TIMEOUT = 60_000;
export const TIME_OUT = 'time_out';

/** The two targets and an engine, all holding the same world. */
export class Arena {
  readonly primary: Target;
  readonly shadow: Target;
  /** Says what is determined, and proves known divergences. Where a side is the engine, it is that side. */
  readonly reference: Target;
  readonly engine: Engine;
  world = EMPTY_WORLD;
  /** Set once a target has gone away. Nothing that it says after that can be trusted. */
  outage: string | undefined;
  private readonly loaders: readonly WorldLoader[];

  constructor(private readonly options: ArenaOptions) {
    const { primary, shadow } = options;
    const own = [primary, shadow].find(({ engine }) => engine);
    this.engine = own?.engine ?? new Engine({ dialect: dialectOfVersion(primary.version) });
    [this.primary, this.shadow, this.reference] = [primary, shadow, own ?? engineTarget(this.engine)];
    this.loaders = [...new Set([primary, shadow, this.reference])].map((target) => new WorldLoader(target));
  }

  /** If one target fails, the others still finish, so that none is left in the middle of a load. */
  async hold(world: World): Promise<void> {
    this.world = world;
    for (const outcome of await Promise.allSettled(this.loaders.map((loader) => loader.hold(world)))) {
      if (outcome.status === 'rejected') throw outcome.reason;
    }
  }

  /** A crash or a silence is an answer too. */
  async ask(target: Target, request: QueryRequest): Promise<Answer> {
    const failure = (type: string, reason: string): Failure => ({ ok: false, status: 500, type, reason });
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<Answer>((resolve) => {
      const { timeout } = this.options;
      timer = setTimeout(() => resolve(failure(TIME_OUT, `no answer within ${timeout / 1000} seconds`)), timeout);
    });
    try {
      return await Promise.race([target.query(request), late]);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      if (target.url !== undefined && !(await this.isUp(target))) this.outage ??= reason;
      return failure(target.url === undefined ? 'exception' : 'no_response', reason);
    } finally {
      clearTimeout(timer);
    }
  }

  async askAll(request: QueryRequest): Promise<Answers> {
    const [primary, shadow] = await Promise.all(SIDES.map((side) => this.ask(this[side], request)));
    const own = SIDES.find((side) => this[side] === this.reference);
    return { primary, shadow, reference: own ? { primary, shadow }[own] : await this.ask(this.reference, request) };
  }

  compareSides(request: QueryRequest, { primary, shadow, reference }: Answers): Promise<Comparison> {
    const askBoth: AskBoth = (wider) => Promise.all(SIDES.map((side) => this.ask(this[side], wider)));
    return compareAskingAgain(primary, shadow, this.optionsFor(request, this.primary, this.shadow, reference), askBoth);
  }

  /** Compares a side's answer with the engine's, which tells whether a known divergence explains it. */
  compareWithReference(request: QueryRequest, side: SideName, answer: Answer, reference: Answer): Comparison {
    return compareAnswers(answer, reference, this.optionsFor(request, this[side], this.reference, reference));
  }

  /** The known divergence that explains a side's answer, also in a run that does not excuse those. */
  divergenceOf(request: QueryRequest, side: SideName, answer: Answer, reference: Answer): string | undefined {
    const options = this.optionsFor(request, this[side], this.reference, reference);
    return compareAnswers(answer, reference, { ...options, knownDivergences: true }).divergence;
  }

  /** Elasticsearch drops the connection if it fails in the middle of a response, and carries on. */
  private isUp(target: Target): Promise<boolean> {
    return target.query({ query: 'ROW up = true' }).then(
      ({ ok }) => ok,
      () => false,
    );
  }

  private optionsFor(request: QueryRequest, first: Target, second: Target, reference: Answer): CompareOptions {
    const { knownDivergences } = this.options;
    return { request, ...pairOf(first, second), knownDivergences, replayOn: this.engine, reference };
  }
}
