import { compareAskingAgain, type Comparison } from '../../compare/index.ts';
import type { Answer, JsonObject } from '../../engine/index.ts';
import { pairOf, type Target } from '../../targets/index.ts';
import type { Question } from './question.ts';

/** Compares, and asks both sides again if they keep other rows at a LIMIT. `filter` is the one that they answered under. */
export async function compareInFull(
  question: Question,
  answers: readonly [Answer, Answer],
  sides: readonly [Target, Target],
  filter: JsonObject | undefined = question.request.filter,
): Promise<Comparison> {
  const options = pairOf(...sides);
  if (question.language !== 'esql') return question.compare(answers, options);
  return compareAskingAgain(...answers, { ...options, request: question.request }, (wider) =>
    Promise.all(sides.map((side) => question.with({ ...wider, filter }).ask(side, Date.now()))),
  );
}
