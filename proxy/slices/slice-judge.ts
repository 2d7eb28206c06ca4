import { setTimeout as sleep } from 'node:timers/promises';
import { pairOf } from '../../targets/index.ts';
import { TooLarge } from '../data/documents.ts';
import { Incomparable, NotWhole } from '../incomparable.ts';
import { shapeOf } from '../../reports/index.ts';
import type { Question } from '../questions/question.ts';
import { isFinding, type Case, type Judgement } from '../shadow/judgement.ts';
import { withClockPinned } from './clock.ts';
import { checkQuestion } from './doubts.ts';
import { typesOf } from './layout.ts';
import { reachOfConditions } from './reach.ts';
import { selectionOf } from './selection.ts';
import { setOfIds, setsIn, type DocumentSet } from './sets.ts';
import { SliceTrial, type Attempt, type Means, type Unsettled } from './trial.ts';

/** A difference is worth more patience than a first look. */
const CONFIRMING_TRIES = 8;
/** Spreads the tries over the second between two refreshes. */
const MAX_PAUSE_MILLISECONDS = 400;

/**
 * Judges a query on indices that are too large or too busy to be copied whole, by holding both sides to a set of
 * documents that stays the same while they answer. A difference has to show twice.
 */
export class SliceJudge {
  private readonly trial: SliceTrial;

  constructor(private readonly means: Means) {
    this.trial = new SliceTrial(means);
  }

  /** Throws a NotWhole if no set would do. */
  async judge(trial: Case): Promise<Judgement> {
    const { primary, time } = trial;
    const { pace, peer, copyBytes } = this.means;
    const question = withClockPinned(trial.question, time);
    const first = await this.prepare(trial, question, false);
    const early = await this.withoutDocuments(trial, first);
    if (early) return early;
    if (pace.isOverdrawn) throw new Incomparable('more documents would have to be read than --read-rate allows');

    const allowed = await pace.allowance(shapeOf(trial.question.request.query), time);
    const { main: part } = first.layout;
    const sets = setsIn({
      primary,
      part,
      filter: question.request.filter,
      conditions: reachOfConditions(question, typesOf(part)),
      allowance: Math.max(1, Math.min(allowed, Math.floor(copyBytes / first.selections[0].weight))),
      isShared: peer !== undefined,
    });
    let problem = 'none of its documents can be had';
    for await (const set of sets) {
      const found = await this.settle(trial, question, set, false);
      if ('problem' in found) problem = found.problem;
      else return isFinding(found) ? this.confirm(trial, question, found.set) : found;
    }
    throw new NotWhole(problem);
  }

  private async confirm(trial: Case, question: Question, set: DocumentSet): Promise<Judgement> {
    checkQuestion(question);
    const again = await this.settle(trial, question, { ...set, tries: CONFIRMING_TRIES }, true);
    if ('problem' in again) throw new Incomparable('the answers differ, but the data was changing');
    if (again.verdict === 'match') throw new Incomparable('the answers differed once, and agreed when asked again');
    const { key } = await this.means.layouts.of(trial.primary, question.sources, true);
    if (again.slice && again.slice.layout.key !== key)
      throw new Incomparable('the answers differ, but the mappings were changing');
    return { ...again, request: question.request };
  }

  /** The outcome of the first try on which the set holds still, with the set as it then was. */
  private async settle(
    trial: Case,
    question: Question,
    given: DocumentSet,
    isStrict: boolean,
  ): Promise<(Judgement & { readonly set: DocumentSet }) | Unsettled> {
    for (let [set, count] = [given, 1]; ; count++) {
      const attempt = {
        ...(await this.prepare(trial, question, isStrict, count > 1)),
        set,
        filter: set.filter,
        isLarge: set.isLarge,
        isStrict,
      };
      const outcome = await this.trial.run(trial, attempt).catch((error: unknown) => {
        if (error instanceof TooLarge) return { problem: error.message, ids: [] };
        throw error;
      });
      if (!('problem' in outcome)) return { ...outcome, set };
      if (count >= set.tries || outcome.ids?.length === 0) return outcome;
      if (set.ids && outcome.ids) set = { ...set, ...setOfIds(outcome.ids) };
      else await sleep(Math.random() * MAX_PAUSE_MILLISECONDS);
    }
  }

  private async prepare(
    { primary, seen }: Case,
    question: Question,
    isStrict: boolean,
    isRetry = false,
  ): Promise<Prepared> {
    const layout = await this.means.layouts.of(primary, question.sources, isStrict || isRetry);
    const selections = [layout.main, ...layout.others].map((part) =>
      selectionOf(part, question, seen.answer, isStrict),
    );
    return { question, layout, selections };
  }

  /** The mappings alone tell that the engine lacks a feature, or that it refuses the query as the primary did. */
  private async withoutDocuments(
    { question, primary, seen, time }: Case,
    { layout }: Prepared,
  ): Promise<Judgement | undefined> {
    const { scratch, peer } = this.means;
    if (peer) return undefined;
    return scratch.with({ layout, documents: [] }, async (copy) => {
      const answer = await question.ask(copy, time);
      if (answer.ok) return undefined;
      const answers = seen.beside(answer);
      const comparison = question.compare(answers, pairOf(primary.target, copy));
      const isSettled = comparison.verdict === 'match' || comparison.verdict === 'unsupported';
      return isSettled ? { ...comparison, answers, basis: 'whole', documents: 0 } : undefined;
    });
  }
}

type Prepared = Pick<Attempt, 'question' | 'layout' | 'selections'>;
