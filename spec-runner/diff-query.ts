import { compareAnswers } from '../compare/index.ts';
import type { Answer, QueryRequest } from '../engine/index.ts';
import { pairOf, type Target } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import type { Requirements } from './requirements.ts';
import type { Session } from './session.ts';
import type { CaseOptions, Outcome } from './test-file.ts';

export async function diffQuery(
  primary: Session,
  shadow: Session,
  { request, requirements }: { readonly request: QueryRequest; readonly requirements: Requirements },
  data: Data,
  options: CaseOptions,
): Promise<Outcome> {
  const first = await primary.ask(request, requirements, data);
  if ('verdict' in first) return { ...first, request };
  const second = await shadow.ask(request, requirements, data);
  if ('verdict' in second) return { ...second, request };
  const names = (answer: Answer): string[] => (answer.ok ? answer.columns.map(({ name }) => name) : []);
  const incomplete = first.incomplete(names(second.answer)) ?? second.incomplete(names(first.answer));
  return incomplete
    ? { ...incomplete, request }
    : diffAnswers(request, [first.answer, second.answer], [primary.target, shadow.target], options);
}

export function diffAnswers(
  request: QueryRequest,
  [primary, shadow]: readonly Answer[],
  [first, second]: readonly Target[],
  { knownDivergences }: CaseOptions,
): Outcome {
  const options = { request, knownDivergences, ...pairOf(first, second) };
  return { ...compareAnswers(primary, shadow, options), request, primary, shadow };
}
