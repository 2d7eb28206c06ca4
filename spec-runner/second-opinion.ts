import { compareAnswers, OPINIONS, type Comparison } from '../compare/index.ts';
import type { Answer, QueryRequest } from '../engine/index.ts';
import { pairOf } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import type { Session } from './session.ts';

/**
 * Where two clusters differ: which of them the engine agrees with, speaking that side's release, or which known bug
 * the other has. It explains a mismatch, and never excuses one.
 */
export async function secondOpinion(
  request: QueryRequest,
  data: Data,
  sides: readonly { readonly session: Session; readonly answer: Answer }[],
  knownDivergences: boolean | undefined,
): Promise<Pick<Comparison, 'reason' | 'divergence' | 'wrongSide'>> {
  const comparisons: (Comparison | undefined)[] = [];
  for (const { session, answer } of sides) {
    const reference = await session.askEngine(request, data);
    const options = { request, knownDivergences, ...pairOf(session.target, session.engine.target) };
    comparisons.push(reference && compareAnswers(answer, reference, options));
  }
  const [first, second] = comparisons.map((comparison) => comparison?.verdict === 'match');
  if (first === second) return first ? { reason: OPINIONS.both } : {};
  const divergence = comparisons[first ? 1 : 0]?.divergence;
  return {
    reason: OPINIONS[first ? 'primary' : 'shadow'],
    ...(divergence && { divergence, wrongSide: first ? 'shadow' : 'primary' }),
  };
}
