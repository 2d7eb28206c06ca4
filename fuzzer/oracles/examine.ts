import { explained, type Comparison, type Difference, type SideName } from '../../compare/index.ts';
import type { Answer, Failure, QueryRequest } from '../../engine/index.ts';
import { pairOf } from '../../targets/index.ts';
import { SIDES, type Answers, type Arena } from '../arena/arena.ts';
import { requestOf, type Probe } from '../probe.ts';
import { equivalencesOf, findContradiction, type Contradiction } from './contradiction.ts';
import type { Equivalence } from './equivalents.ts';
import { gistOfError } from './gist.ts';

/** `failure`: a server error, a partial result or a time-out. `difference`: the other target. */
export type Oracle = 'failure' | 'difference' | 'equivalence';

/** What an oracle has to object to. */
export interface Violation {
  readonly oracle: Oracle;
  /** What must stay the same while the query is shrunk. */
  readonly symptom: string;
  /** The sides that are shown to be wrong. */
  readonly wrong: readonly SideName[];
  readonly contradiction?: Contradiction;
}

export interface Examination extends Comparison {
  readonly query: Probe;
  readonly answers: Answers;
  /** Present if the verdict is `mismatch`. */
  readonly violation?: Violation;
}

/** Puts one query before the oracles. `choose` says which of its equivalences are tried if both sides agree. */
export async function examine(
  arena: Arena,
  query: Probe,
  choose?: (equivalences: readonly Equivalence[]) => readonly Equivalence[],
): Promise<Examination> {
  const request = requestOf(query);
  const answers = await arena.askAll(request);
  const failed = checkFailures(arena, request, answers);
  if (failed) return { query, answers, ...failed };

  const comparison = await arena.compareSides(request, answers);
  if (comparison.verdict === 'mismatch') {
    const violation = { oracle: 'difference', symptom: symptomOf(comparison.differences), wrong: [] } as const;
    return { query, answers, ...comparison, violation };
  }
  const isTried = choose && comparison.verdict === 'match' && answers.reference.ok;
  const contradicted = isTried && (await checkEquivalences(arena, choose(equivalencesOf(arena, query))));
  return { query, answers, ...(contradicted || comparison) };
}

type Judgement = Omit<Examination, 'query' | 'answers'>;

/** The error of an answer that is a server's own fault, whatever the query means. */
export function serverFailureOf(answer: Answer): Pick<Failure, 'type' | 'reason'> | undefined {
  if (!answer.ok) return answer.status === 500 ? answer : undefined;
  return answer.partial ? (answer.shardFailure ?? { type: 'partial_result', reason: 'a shard failed' }) : undefined;
}

function checkFailures(arena: Arena, request: QueryRequest, answers: Answers): Judgement | undefined {
  const { reference } = answers;
  const failures = SIDES.flatMap((side) => {
    const error = serverFailureOf(answers[side]);
    return error
      ? [{ side, error, comparison: arena.compareWithReference(request, side, answers[side], reference) }]
      : [];
  });
  const unknown = failures.filter(({ comparison }) => comparison.verdict !== 'known');
  if (failures.length === 0) return undefined;
  if (unknown.length === 0) {
    const [{ side, comparison }] = failures;
    const wrongSide = failures.length > 1 ? 'both' : side;
    // Where both fail, the upgrade has not brought it.
    const sides = wrongSide === 'both' ? {} : pairOf(arena.primary, arena.shadow);
    const known = explained(comparison, comparison.divergence ?? '', wrongSide, sides);
    if (known.verdict === 'known') return known;
    unknown.push(...failures);
  }
  const [{ side, error }] = unknown;
  const symptom = gistOfError(error);
  const wrong = unknown.map((it) => it.side);
  const message = `${wrong.length > 1 ? 'both fail' : `the ${side} fails`} with ${symptom}`;
  return {
    verdict: 'mismatch',
    differences: [{ kind: answers[side].ok ? 'partial' : 'error', message }],
    violation: { oracle: 'failure', symptom, wrong },
  };
}

async function checkEquivalences(arena: Arena, equivalences: readonly Equivalence[]): Promise<Judgement | undefined> {
  for (const equivalence of equivalences) {
    for (const side of SIDES.filter((it) => arena[it] !== arena.reference)) {
      const contradiction = await findContradiction(arena, side, equivalence);
      if (!contradiction) continue;
      const { rule, comparison, divergence } = contradiction;
      // Their rows and columns are not those of the two sides' answers.
      const differences = comparison.differences.map(({ kind, message }) => ({ kind, message }));
      if (divergence !== undefined) return { verdict: 'known', differences, divergence, wrongSide: side };
      const violation = { oracle: 'equivalence', symptom: rule, wrong: [side], contradiction } as const;
      return { verdict: 'mismatch', differences, violation };
    }
  }
  return undefined;
}

/** A wrong value shows as a wrong row, order or null as the query around it changes. */
function symptomOf([{ kind, message }]: readonly Difference[]): string {
  if (kind === 'error') return message.startsWith('the error') ? 'other error' : message;
  return ['columns', 'types', 'warnings'].includes(kind) ? `other ${kind}` : 'other rows';
}

/** Looks for an equivalent query that shows which side of a difference is wrong. */
export async function findCulprit(arena: Arena, query: Probe): Promise<Contradiction | undefined> {
  for (const equivalence of equivalencesOf(arena, query)) {
    for (const side of SIDES) {
      const contradiction = await findContradiction(arena, side, equivalence);
      if (contradiction && !isBesideThePoint(arena, contradiction)) return contradiction;
    }
  }
  return undefined;
}

/** A side that answers the query rightly may run into another bug on its equivalent. */
function isBesideThePoint(arena: Arena, { side, query, filter, parts, answer, right }: Contradiction): boolean {
  if (parts.length > 1 || arena[side] === arena.reference) return false;
  return arena.compareWithReference({ query, filter }, side, answer, right[0]).verdict === 'match';
}
