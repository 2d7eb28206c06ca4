import type { QueryRequest } from '../../engine/index.ts';
import type { Sides } from '../../reports/index.ts';
import { dataFor } from '../data/for-shadow.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import { Throttle } from '../data/throttle.ts';
import { readQueryRequest } from '../decode/query-request.ts';
import { readResponse } from '../decode/response.ts';
import { Incomparable } from '../incomparable.ts';
import { entryOf, type Compared } from '../journal/entry.ts';
import { Evidence } from '../journal/evidence.ts';
import { headerOf, isQuery, type Exchange } from '../traffic/exchange.ts';
import type { QueryRoute, WriteRoute } from '../traffic/route.ts';
import { openShadow, PrimaryConnections } from './connections.ts';
import { Judge, notCompared } from './judge.ts';
import type { Outcome, WorkerSettings } from './protocol.ts';
import { esqlQuestion } from './question.ts';

/** The primary turned the client away, or was too busy. Asking it again would be no kindness. */
const REFUSALS = new Set([401, 403, 408, 413, 429, 502, 503, 504]);

/** All that happens to an exchange after the client has its reply. It takes one at a time. */
export class Shadow {
  private readonly primaries: PrimaryConnections;
  private readonly throttle = new Throttle();
  private readonly evidence?: Evidence;
  private readonly warnings: string[] = [];
  private sides: Sides;
  private opened?: { readonly data: ShadowData; readonly judge: Judge };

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
      await (await this.open()).data.mirror(exchange);
      return undefined;
    } catch (error) {
      return notCompared(error).reason;
    }
  }

  private async compare(exchange: Exchange<QueryRoute>): Promise<Compared> {
    const { time, status } = exchange;
    let request: QueryRequest | undefined;
    try {
      const sent = readQueryRequest(exchange.request);
      request = sent.request;
      if (REFUSALS.has(status)) throw new Incomparable(`the primary answered with status ${status}`);
      if (sent.otherOptions.length > 0) {
        throw new Incomparable(
          `the request has options that the shadow is not given [${sent.otherOptions.join(', ')}]`,
        );
      }
      const seen = readResponse(exchange, sent.isColumnar);
      const primary = await this.primaries.for(headerOf(exchange.request, 'authorization'));
      this.sides = { ...this.sides, primary: { name: primary.target.name, version: primary.target.version } };
      const { judge } = await this.open();
      const judgement = await judge.judge({ question: esqlQuestion(request), primary, seen, time });
      const indices = judgement.verdict === 'mismatch' ? judgement.indices : undefined;
      return { time, request, status, judgement, data: indices && (await this.evidence?.collect(primary, indices)) };
    } catch (error) {
      return { time, request, status, judgement: notCompared(error) };
    }
  }

  private async open(): Promise<NonNullable<Shadow['opened']>> {
    if (this.opened) return this.opened;
    const target = await openShadow(this.settings.shadow);
    this.sides = { ...this.sides, shadow: { name: target.name, version: target.version } };
    const data = dataFor(target, {
      limitBytes: this.settings.limits.copyBytes,
      throttle: this.throttle,
      warn: (text) => this.warnings.push(text),
    });
    this.opened = { data, judge: new Judge(target, data) };
    return this.opened;
  }
}
