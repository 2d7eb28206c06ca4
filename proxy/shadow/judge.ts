import type { Comparison } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import type { Basis } from '../../reports/index.ts';
import { pairOf, type Target } from '../../targets/index.ts';
import type { Cluster } from '../data/cluster.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import type { IndexState } from '../data/state.ts';
import { observed, type Observed } from '../decode/response.ts';
import { Incomparable, notCompared } from '../incomparable.ts';
import type { Question } from '../questions/question.ts';
import type { Opinion, Referee } from './referee.ts';
import { usedFields } from './used-fields.ts';

export interface Judgement extends Comparison {
  readonly answers?: readonly [primary: Answer, shadow?: Answer];
  /** For a confirmed mismatch: the primary's indices, as they were for both answers. */
  readonly indices?: readonly IndexState[];
  readonly basis?: Basis;
  readonly documents?: number;
  /** What the shadow took for its first answer. */
  readonly shadowMilliseconds?: number;
}

interface Compared extends Comparison {
  readonly answers: readonly [primary: Answer, shadow: Answer];
}

export interface Case {
  readonly question: Question;
  readonly primary: Cluster;
  /** What the primary answered, and when. */
  readonly seen: Observed;
  readonly time: number;
}

const PARTIAL: Comparison = {
  verdict: 'mismatch',
  differences: [{ kind: 'partial', message: "the primary's answer is partial: a shard failed" }],
};

/**
 * The primary answered a while ago, and its data may have moved on. Agreement needs no explaining. A difference
 * counts only if it shows again between two readings of the data that prove it the same on both sides.
 */
export class Judge {
  constructor(
    private readonly shadow: Target,
    private readonly data: ShadowData,
    private readonly referee?: Referee,
  ) {}

  /** Never rejects. */
  async judge(trial: Case): Promise<Judgement> {
    const { answer } = trial.seen;
    const judgement = await this.compareAndConfirm(trial).catch(notCompared);
    // A partial answer is a finding whatever the shadow says, and whether or not it happens again.
    if (!answer?.ok || !answer.partial || isFinding(judgement)) return judgement;
    return { ...PARTIAL, answers: [answer] };
  }

  private async compareAndConfirm(trial: Case): Promise<Judgement> {
    const { question, primary, seen, time } = trial;
    await this.data.prepare(primary, question.sources);
    const start = performance.now();
    const answer = await question.ask(this.shadow, time);
    const shadowMilliseconds = performance.now() - start;
    const first = this.compare(trial, seen, answer);
    if (!isFinding(first)) return { ...first, shadowMilliseconds };
    try {
      return { ...(await this.confirm(trial, usedFields(question.request, first.answers))), shadowMilliseconds };
    } catch (error) {
      return { ...notCompared(error), answers: first.answers, shadowMilliseconds };
    }
  }

  private async confirm(trial: Case, usesField: (name: string) => boolean): Promise<Judgement> {
    const { question, primary, seen, time } = trial;
    const checkpoint = await this.data.establish(primary, question.sources, usesField);
    const withFreshData = this.compare(trial, seen, await question.ask(this.shadow, time));
    if (!isFinding(withFreshData)) return withFreshData;

    const now = Date.now();
    const again = observed(await question.ask(primary.target, now));
    const second = this.compare(trial, again, await question.ask(this.shadow, now));
    if (second.verdict === 'match') throw new Incomparable('the answers differed once, and agreed when asked again');
    if (!isFinding(second)) return second;
    const opinion = await this.referee?.consult(primary, question, usesField, now);
    const isAtRest = (await checkpoint.stillHolds()) && (!checkpoint.isBlind || (await this.repeats(trial, second)));
    if (!isAtRest) throw new Incomparable('the answers differ, but the data was changing');
    return { ...(opinion ? this.reconsider(trial, second, opinion) : second), indices: checkpoint.indices };
  }

  /** Whether each side still gives the answer that it gave. */
  private async repeats({ question, primary }: Case, { answers }: Compared): Promise<boolean> {
    for (const [side, target] of [primary.target, this.shadow].entries()) {
      if (isFinding(question.compare([answers[side], await question.ask(target, Date.now())], {}))) return false;
    }
    return true;
  }

  /** The engine's account may excuse a difference, but adds none. */
  private reconsider({ question, primary }: Case, found: Compared, { target, answer }: Opinion): Compared {
    const { answers } = found;
    const options = { ...pairOf(primary.target, this.shadow), replayOn: target.engine, reference: answer };
    const comparison = question.compare(answers, options);
    if (comparison.verdict !== 'mismatch') return { ...comparison, answers };

    const [first, second] = [primary.target, this.shadow].map((side, at) =>
      question.compare([answers[at], answer], pairOf(side, target)),
    );
    // Both may be wrong, as when a known crash fails a shard on each.
    if (first.verdict === 'known' && second.verdict === 'known') {
      return { ...found, verdict: 'known', divergence: first.divergence, wrongSide: 'both' };
    }
    if ((first.verdict === 'match') === (second.verdict === 'match')) return found;
    const side = first.verdict === 'match' ? 'primary' : 'shadow';
    return { ...found, reason: `the engine, on the same data, agrees with the ${side}` };
  }

  private compare(trial: Case, seen: Observed, shadowAnswer: Answer): Compared {
    const answers = seen.beside(shadowAnswer);
    return { ...trial.question.compare(answers, pairOf(trial.primary.target, this.shadow)), answers };
  }
}

function isFinding({ verdict }: Comparison): boolean {
  return verdict === 'mismatch' || verdict === 'known';
}
