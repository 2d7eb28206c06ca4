import { dialectOfVersion } from '../../engine/index.ts';
import type { Sides } from '../../reports/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import type { Asked } from '../asked.ts';
import type { Cluster } from '../data/cluster.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import { Throttle } from '../data/throttle.ts';
import { readQueryRequest } from '../decode/query-request.ts';
import { Incomparable, notCompared, REFUSALS } from '../incomparable.ts';
import { entryOf, type Compared } from '../journal/entry.ts';
import { Evidence } from '../journal/evidence.ts';
import { shapeOf } from '../../reports/index.ts';
import { questionOf } from '../questions/question-of.ts';
import { Pace } from '../slices/pace.ts';
import { isQuery, type Exchange } from '../traffic/exchange.ts';
import type { QueryRoute, WriteRoute } from '../traffic/route.ts';
import { openShadow, PrimaryConnections } from './connections.ts';
import { dataFor, engineLike, judgeFor } from './judge-for.ts';
import type { Judge } from './judge.ts';
import { isFinding, type Case, type Judgement } from './judgement.ts';
import type { Outcome, Task, WorkerSettings } from './protocol.ts';
import { refuseRejectedRequest } from './rejection.ts';

/** Routings that read just what a search of the primary finds. */
const PLAIN_ROUTING = /^(_alias:)?(_origin|\*)$/;

interface Opened {
  readonly target: Target;
  readonly data: ShadowData;
  readonly judge: Judge;
}

/** All that happens to an exchange after the client has its reply. It takes one at a time. */
export class Shadow {
  private readonly primaries: PrimaryConnections;
  private readonly throttle = new Throttle();
  private readonly pace: Pace;
  private readonly evidence?: Evidence;
  private readonly warnings: string[] = [];
  private sides: Sides;
  private opened?: Opened;

  constructor(private readonly settings: WorkerSettings) {
    const { primary, shadow, journal, redact, limits } = settings;
    this.primaries = new PrimaryConnections(primary);
    this.pace = new Pace(limits.documentsASecond);
    this.sides = { primary: { name: primary.name }, shadow: { name: shadow.name } };
    if (journal !== undefined && !redact) {
      const options = { journal, folderBytes: limits.journalBytes, limitBytes: limits.copyBytes };
      this.evidence = new Evidence(options, this.throttle);
    }
  }

  async take({ exchange, isQueueCrowded }: Task): Promise<Outcome> {
    const result = isQuery(exchange)
      ? { entry: entryOf(await this.compare(exchange, isQueueCrowded), this.sides, this.settings.redact) }
      : { lostWrite: await this.mirror(exchange as Exchange<WriteRoute>) };
    return { ...result, load: this.primaries.takeLoad(), warnings: this.warnings.splice(0), sides: this.sides };
  }

  private async mirror(exchange: Exchange<WriteRoute>): Promise<string | undefined> {
    try {
      const { data } =
        this.opened ?? (await this.open((await this.primaries.own()) ?? (await this.primaryFor(exchange))));
      await data.mirror(exchange);
      return undefined;
    } catch (error) {
      return notCompared(error).reason;
    }
  }

  private async compare(exchange: Exchange<QueryRoute>, isQueueCrowded: boolean): Promise<Compared> {
    const { time, status, label, milliseconds } = exchange;
    const facts = { time, status, label, milliseconds };
    let asked: Asked | undefined;
    try {
      const { isColumnar, otherOptions, routing, ...sent } = readQueryRequest(exchange);
      asked = sent.asked;
      if (REFUSALS.has(status)) throw new Incomparable(`the primary answered with status ${status}`);
      const shape = shapeOf(asked.request.query);
      if (this.pace.givesWay(shape, time, isQueueCrowded)) {
        throw new Incomparable('its shape has matched many times, and gave way to others while the shadow was behind');
      }
      const question = questionOf(asked);
      const seen = question.read(exchange, isColumnar);
      const trial = { question, primary: await this.primaryFor(exchange, routing), seen, time };
      await refuseRejectedRequest(trial);
      if (otherOptions.length > 0) {
        throw new Incomparable(`the request has options that the shadow is not given [${otherOptions.join(', ')}]`);
      }
      const judgement = await this.judge(trial, routing);
      if (judgement.basis) this.pace.judged(shape, judgement.verdict !== 'mismatch');
      const data =
        judgement.verdict === 'mismatch' ? await this.evidence?.keep(trial.primary, judgement, shape) : undefined;
      return { ...facts, asked, judgement, data };
    } catch (error) {
      return { ...facts, asked, judgement: notCompared(error) };
    }
  }

  private async judge(trial: Case, routing = '*'): Promise<Judgement> {
    const judgement = await (await this.open(trial.primary)).judge.judge(trial);
    if (!isFinding(judgement) || judgement.differences.every(({ kind }) => kind === 'partial')) return judgement;
    if (!PLAIN_ROUTING.test(routing))
      throw new Incomparable('the answers differ, but linked projects are not copied', 'unsupported');
    if (this.settings.shadow.name === 'engine' && trial.primary.target.version === 'unknown') {
      throw new Incomparable(
        'the answers differ, but the primary does not tell its version: name one, as in --shadow engine:9',
      );
    }
    return judgement;
  }

  private async primaryFor({ request }: Exchange, routing?: string): Promise<Cluster> {
    const primary = await this.primaries.for(request, routing);
    this.sides = { ...this.sides, primary: { name: primary.target.name, version: primary.target.version } };
    return primary;
  }

  /** The plain `engine` follows the primary's release, also through an upgrade. */
  private async open({ target: primary }: Cluster): Promise<Opened> {
    const { shadow, limits } = this.settings;
    const followsPrimary = shadow.name === 'engine';
    const isOutdated =
      followsPrimary &&
      /^\d/.test(primary.version) &&
      this.opened?.target.engine?.dialect !== dialectOfVersion(primary.version);
    if (this.opened && !isOutdated) return this.opened;

    const target = followsPrimary ? engineTarget(engineLike(primary, limits)) : await openShadow(shadow);
    this.sides = { ...this.sides, shadow: { name: target.name, version: target.version } };
    const surroundings = {
      limits,
      throttle: this.throttle,
      pace: this.pace,
      warn: (text: string) => this.warnings.push(text),
    };
    const data = dataFor(target, surroundings);
    this.opened = { target, data, judge: judgeFor(primary, target, data, surroundings) };
    return this.opened;
  }
}
