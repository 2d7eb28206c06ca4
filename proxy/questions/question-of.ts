import type { Asked } from '../asked.ts';
import { eqlQuestion } from './eql.ts';
import { esqlQuestion } from './esql.ts';
import type { Question } from './question.ts';

export function questionOf({ request, eql }: Asked): Question {
  return eql ? eqlQuestion(request, eql) : esqlQuestion(request);
}
