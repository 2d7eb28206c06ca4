import { dialectOfVersion } from '../../engine/index.ts';
import type { Sides } from '../../reports/index.ts';
import { engineTarget, type Target } from '../../targets/index.ts';
import type { Asked } from '../asked.ts';
import type { Cluster } from '../data/cluster.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import { Throttle } from '../data/throttle.ts';
import { readQueryRequest } from '../decode/query-request.ts';
import { Incomparable, notCompared } from '../incomparable.ts';
import { entryOf, type Compared } from '../journal/entry.ts';
import { Evidence } from '../journal/evidence.ts';
import { questionOf } from '../questions/question-of.ts';
import { headerOf, isQuery, type Exchange } from '../traffic/exchange.ts';
import type { QueryRoute, WriteRoute } from '../traffic/route.ts';
import { openShadow, PrimaryConnections } from './connections.ts';
import { dataFor, engineLike, judgeFor } from './judge-for.ts';
import type { Judge } from './judge.ts';
import type { Outcome, WorkerSettings } from './protocol.ts';

/** The primary turned the client away, or was too busy. Asking it again would be no kindness. */
const REFUSALS = new Set([401, 403, 408, 413, 429, 502, 503, 504]);

interface Opened {
  readonly target: Target;
  readonly data: ShadowData;
  readonly judge: Judge;
}

/** All that happens to an exchange after the client has its reply. It takes one at a time. */
export class Shadow {
  private readonly primaries: PrimaryConnections;
  private readonly throttle = new Throttle();
  private readonly evidence?: Evidence;
  private readonly warnings: string[] = [];
  private sides: Sides;
  private opened?: Opened;

  constructor(private readonly settings: WorkerSettings) {
    const { primary, shadow, journal, redact, limits } = settings;
    this.primaries = new PrimaryConnections(primary);
    this.sides = { primary: { name: primary.name }, shadow: { name: shadow.name } };
    if (journal !== undefined && !redact) {
      const options = { journal, folderBytes: limits.journalBytes, limitBytes: limits.copyBytes };
      this.evidence = new Evidence(options, this.throttle);
    }
  }

  async take(exchange: Exchange): Promise<Outcome> {
    const result = isQuery(exchange)
      ? { entry: entryOf(await this.compare(exchange), this.sides, this.settings.redact) }
      : { lostWrite: await this.mirror(exchange as Exchange<WriteRoute>) };
    return { ...result, warnings: this.warnings.splice(0), sides: this.sides };
  }

  private async mirror(exchange: Exchange<WriteRoute>): Promise<string | undefined> {
    try {
      const { data } = this.opened ?? (await this.open(await this.primaryFor(exchange)));
      await data.mirror(exchange);
      return undefined;
    } catch (error) {
      return notCompared(error).reason;
    }
  }

  private async compare(exchange: Exchange<QueryRoute>): Promise<Compared> {
    const { time, status, label, milliseconds } = exchange;
    const facts = { time, status, label, milliseconds };
    let asked: Asked | undefined;
    try {
      const { isColumnar, otherOptions, ...sent } = readQueryRequest(exchange);
      asked = sent.asked;
      if (REFUSALS.has(status)) throw new Incomparable(`the primary answered with status ${status}`);
      if (otherOptions.length > 0) {
        throw new Incomparable(`the request has options that the shadow is not given [${otherOptions.join(', ')}]`);
      }
      const question = questionOf(asked);
      const seen = question.read(exchange, isColumnar);
      const primary = await this.primaryFor(exchange);
      const judgement = await (await this.open(primary)).judge.judge({ question, primary, seen, time });
      const indices = judgement.verdict === 'mismatch' ? judgement.indices : undefined;
      return { ...facts, asked, judgement, data: indices && (await this.evidence?.collect(primary, indices)) };
    } catch (error) {
      return { ...facts, asked, judgement: notCompared(error) };
    }
  }

  private async primaryFor({ request }: Exchange): Promise<Cluster> {
    const primary = await this.primaries.for(headerOf(request, 'authorization'));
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
    const surroundings = { limits, throttle: this.throttle, warn: (text: string) => this.warnings.push(text) };
    const data = dataFor(target, surroundings);
    this.opened = { target, data, judge: judgeFor(primary, target, data, surroundings) };
    return this.opened;
  }
}
