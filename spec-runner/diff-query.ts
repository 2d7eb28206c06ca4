import { compareAskingAgain, hollownessOf, type AskBoth } from '../compare/index.ts';
import type { Answer, QueryRequest } from '../engine/index.ts';
import { pairOf, type Target } from '../targets/index.ts';
import type { Data } from './data/dataset.ts';
import type { Requirements } from './requirements.ts';
import { secondOpinion } from './second-opinion.ts';
import type { Session } from './session.ts';
import type { CaseOptions, Outcome } from './test-file.ts';
import { timeBoth } from './timing.ts';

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
  if (incomplete) return { ...incomplete, request };
  const targets = [primary.target, shadow.target];
  const outcome = await diffAnswers(request, [first.answer, second.answer], targets, options, (wider) =>
    Promise.all(targets.map((target) => target.query(wider))),
  );
  if (targets.some(({ isStandIn }) => isStandIn)) return outcome;

  const sides = [
    { session: primary, answer: first.answer },
    { session: shadow, answer: second.answer },
  ];
  const isOpen = outcome.verdict === 'mismatch' && outcome.divergence === undefined;
  const opinion = isOpen ? await secondOpinion(request, data, sides, options.knownDivergences) : {};
  if (!first.answer.ok || !second.answer.ok) return { ...outcome, ...opinion };
  // The first round finds the caches cold.
  const pairs = options.repeat
    ? await timeBoth(
        targets.map((target) => () => target.query(request)),
        options.repeat,
      )
    : [[first.milliseconds, second.milliseconds] as const];
  return { ...outcome, ...opinion, pairs };
}

/** `askBoth` is left out where the data may have changed since the answers. */
export async function diffAnswers(
  request: QueryRequest,
  [primary, shadow]: readonly Answer[],
  [first, second]: readonly Target[],
  { knownDivergences }: CaseOptions,
  askBoth: AskBoth = async () => [],
): Promise<Outcome> {
  const options = { request, knownDivergences, ...pairOf(first, second) };
  const comparison = await compareAskingAgain(primary, shadow, options, askBoth);
  const reason = comparison.verdict === 'match' ? hollownessOf(request, shadow) : comparison.reason;
  return { ...comparison, reason, request, primary, shadow };
}
