import { setTimeout as sleep } from 'node:timers/promises';
import type { Answer } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import { observed, type Observed } from '../decode/response.ts';
import { Incomparable, notCompared, NotWhole, REFUSALS } from '../incomparable.ts';
import { compareInFull } from '../questions/ask-again.ts';
import { isFinding, type Case, type Compared, type Judgement } from './judgement.ts';
import { reconsider, type Referee } from './referee.ts';
import { usedFields } from './used-fields.ts';

/** Longer than the default refresh interval. */
const WATCH_MILLISECONDS = 1200;

/**
 * The primary answered a while ago, and its data may have moved on. Agreement needs no explaining. A difference
 * counts only if it shows again between two readings of whole indices that prove them the same on both sides.
 */
export class WholeJudge {
  constructor(
    private readonly shadow: Target,
    private readonly data: ShadowData,
    private readonly referee?: Referee,
  ) {}

  /** Throws a NotWhole where a part of the data may do. `knownObstacle` spares finding one again. */
  async judge(trial: Case, knownObstacle?: NotWhole): Promise<Judgement> {
    const { question, primary, seen, time } = trial;
    // A cluster has the data already, and may well agree with the client's answer.
    if (knownObstacle && this.shadow.kind !== 'url') throw knownObstacle;
    const documents = await this.data.prepare(primary, question.sources);
    const start = performance.now();
    const answer = await question.ask(this.shadow, time);
    const facts = { shadowMilliseconds: performance.now() - start, basis: 'whole', documents } as const;
    const first = await this.compare(trial, seen, answer);
    if (first.verdict === 'match') return { ...first, ...facts };
    if (knownObstacle && first.verdict !== 'unsupported') throw knownObstacle;
    // Until the data is proven the same, the shadow may have shown what this client may not see.
    const answers = primary.reader === '' ? first.answers : seen.answer && ([seen.answer] as const);
    if (!isFinding(first)) return { ...first, ...facts, answers };
    try {
      return { ...facts, ...(await this.confirm(trial, usedFields(question.request, first.answers))) };
    } catch (error) {
      if (error instanceof NotWhole) throw error;
      return { ...notCompared(error), answers, shadowMilliseconds: facts.shadowMilliseconds };
    }
  }

  private async confirm(trial: Case, usesField: (name: string) => boolean): Promise<Judgement> {
    const { question, primary, seen, time } = trial;
    const checkpoint = await this.data.establish(primary, question.sources, usesField);
    const { indices } = checkpoint;
    const documents = indices?.reduce((sum, { fingerprint }) => sum + fingerprint.count, 0);
    const withFreshData = await this.compare(trial, seen, await question.ask(this.shadow, time));
    if (withFreshData.verdict === 'match') return { ...withFreshData, documents };

    const now = Date.now();
    const again = await question.ask(primary.target, now);
    if (!again.ok && REFUSALS.has(again.status)) {
      throw new Incomparable(`the primary answered with status ${again.status} when it was asked again`);
    }
    const second = await this.compare(trial, observed(again), await question.ask(this.shadow, now));
    if (second.verdict === 'match' && indices?.length) await sleep(WATCH_MILLISECONDS);
    const opinion = isFinding(second) && (await this.referee?.consult(primary, question, usesField, now));
    const isAtRest = (await checkpoint.stillHolds()) && (!checkpoint.isBlind || (await this.repeats(trial, second)));
    if (!isAtRest)
      throw new (checkpoint.isBlind ? Incomparable : NotWhole)('the answers differ, but the data was changing');
    if (!isFinding(withFreshData)) return { ...withFreshData, documents };
    if (second.verdict === 'match') throw new Incomparable('the answers differed once, and agreed when asked again');
    const found = opinion ? reconsider(question, [primary.target, this.shadow], second, opinion) : second;
    return { ...found, indices, documents };
  }

  /** Whether each side still gives the answer that it gave. */
  private async repeats({ question, primary }: Case, { answers }: Compared): Promise<boolean> {
    for (const [side, target] of [primary.target, this.shadow].entries()) {
      if (isFinding(question.compare([answers[side], await question.ask(target, Date.now())], {}))) return false;
    }
    return true;
  }

  private async compare(trial: Case, seen: Observed, shadowAnswer: Answer): Promise<Compared> {
    const answers = seen.beside(shadowAnswer);
    return { ...(await compareInFull(trial.question, answers, [trial.primary.target, this.shadow])), answers };
  }
}
