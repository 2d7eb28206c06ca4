import type { Comparison } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Cluster } from '../data/cluster.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import type { IndexState } from '../data/state.ts';
import { observed, type Observed } from '../decode/response.ts';
import { Incomparable } from '../incomparable.ts';
import type { Question } from './question.ts';

export interface Judgement extends Comparison {
  readonly answers?: readonly [primary: Answer, shadow?: Answer];
  /** For a confirmed mismatch: the primary's indices, as they were for both answers. */
  readonly indices?: readonly IndexState[];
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
    const first = this.compare(trial, seen, await question.ask(this.shadow, time));
    if (!isFinding(first)) return first;
    try {
      return await this.confirm(trial, first);
    } catch (error) {
      return { ...notCompared(error), answers: first.answers };
    }
  }

  private async confirm(trial: Case, first: Judgement): Promise<Judgement> {
    const { question, primary, seen, time } = trial;
    const columns = new Set(
      first.answers?.flatMap((answer) => (answer?.ok ? answer.columns.map(({ name }) => name) : [])),
    );
    const usesField = (name: string): boolean => columns.has(name) || question.request.query.includes(name);
    const checkpoint = await this.data.establish(primary, question.sources, usesField);

    const shadowAnswer = await question.ask(this.shadow, time);
    const withFreshData = this.compare(trial, seen, shadowAnswer);
    if (!isFinding(withFreshData)) return withFreshData;

    const now = Date.now();
    const primaryAnswer = await question.ask(primary.target, now);
    const second = this.compare(trial, observed(primaryAnswer), await question.ask(this.shadow, now));
    if (second.verdict === 'match') throw new Incomparable('the answers differed once, and agreed when asked again');
    if (!isFinding(second)) return second;
    if (!(await checkpoint.stillHolds())) throw new Incomparable('the answers differ, but the data was changing');
    return { ...second, indices: checkpoint.indices };
  }

  private compare({ question, primary }: Case, seen: Observed, shadowAnswer: Answer): Judgement {
    const answers = seen.beside(shadowAnswer);
    return { ...question.compare(answers, primary.target, this.shadow), answers };
  }
}

function isFinding({ verdict }: Comparison): boolean {
  return verdict === 'mismatch' || verdict === 'known';
}

export function notCompared(error: unknown): Comparison {
  if (error instanceof Incomparable) return { verdict: error.verdict, differences: [], reason: error.message };
  const message = error instanceof Error ? error.message : String(error);
  const reason = message.startsWith('no response from') ? message : `the shadow failed [${message}]`;
  return { verdict: 'skipped', differences: [], reason };
}
