import type { Comparison } from '../../compare/index.ts';
import { OUTCOMES } from '../../reports/index.ts';
import { Recent } from '../admin/recent.ts';
import { Views } from '../data/views.ts';
import { notCompared, NotWhole, Unequal } from '../incomparable.ts';
import { usesClock } from '../slices/clock.ts';
import type { SliceJudge } from '../slices/slice-judge.ts';
import { isFinding, type Case, type Judgement } from './judgement.ts';
import type { WholeJudge } from './whole-judge.ts';

const PARTIAL: Comparison = {
  verdict: 'mismatch',
  differences: [{ kind: 'partial', message: "the primary's answer is partial: a shard failed" }],
};

/** How long we go on believing that indices cannot be taken whole. Finding it out costs the primary something. */
const OBSTACLE_MILLISECONDS = 60_000;
const MAX_OBSTACLES = 1000;

/** Judges on whole indices where they are small and quiet, and on a slice of them where they are not. */
export class Judge {
  private readonly obstacles = new Recent<{ readonly error: NotWhole; readonly until: number }>(MAX_OBSTACLES);
  private readonly views = new Views();

  constructor(
    private readonly whole: WholeJudge,
    private readonly slices?: SliceJudge,
  ) {}

  /** Never rejects. */
  async judge(trial: Case): Promise<Judgement> {
    const { answer } = trial.seen;
    const judgement: Judgement = await this.judgeUnlessViews(trial).catch(notCompared);
    // A partial answer is a finding whatever the shadow says, and whether or not it happens again.
    if (answer?.ok && answer.partial && !isFinding(judgement)) return { ...PARTIAL, answers: [answer], basis: 'whole' };
    return OUTCOMES[judgement.verdict] === 'skipped'
      ? { ...judgement, basis: undefined, documents: undefined }
      : judgement;
  }

  private async judgeUnlessViews(trial: Case): Promise<Judgement> {
    const { primary, question } = trial;
    const judgement: Judgement = await this.judgeSomehow(trial).catch(notCompared);
    if (judgement.verdict !== 'match')
      await this.views.refuse(primary, question.sources.patterns, isFinding(judgement));
    return judgement;
  }

  private async judgeSomehow(trial: Case): Promise<Judgement> {
    const { primary, question } = trial;
    const { patterns, policies, isNarrowable } = question.sources;
    const slices = isNarrowable ? this.slices : undefined;
    const key = JSON.stringify([primary.reader, patterns, policies]);
    const known = this.obstacles.get(key);
    const obstacle = slices && known && known.until > Date.now() ? known.error : undefined;
    try {
      const judgement = await this.whole.judge(trial, obstacle);
      if (judgement.verdict !== 'undetermined' || !slices || !usesClock(question)) return judgement;
      const pinned = await slices.judge(trial).catch(notCompared);
      return OUTCOMES[pinned.verdict] === 'skipped' ? judgement : pinned;
    } catch (error) {
      if (!(error instanceof NotWhole) || !slices) throw error;
      if (!obstacle && !(error instanceof Unequal))
        this.obstacles.set(key, { error, until: Date.now() + OBSTACLE_MILLISECONDS });
      return slices.judge(trial).catch((failure: unknown) => {
        throw failure instanceof NotWhole && error instanceof Unequal ? error : failure;
      });
    }
  }
}
