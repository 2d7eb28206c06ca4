// The mutation test of the comparator: how many wrong answers does it let pass?
import { compareAnswers, compareAskingAgain, type Comparison, type Verdict } from '../../compare/index.ts';
import type { Answer, QueryRequest } from '../../engine/index.ts';
import { engineTarget, pairOf, type Target } from '../../targets/index.ts';
import { Arena, type Answers } from '../arena/arena.ts';
import { serverFailureOf } from '../oracles/examine.ts';
import type { Random } from '../random.ts';
import { ALTERATIONS, MADE_UP_SUCCESS } from './alterations.ts';
import { generatedRequests } from './requests.ts';

export const PAIRINGS = ['engine', 'two clusters'] as const;

/** One altered answer, and what the comparator made of it. */
export interface Trial {
  readonly pairing: (typeof PAIRINGS)[number];
  readonly alteration: string;
  readonly verdict: Verdict;
  /** The divergence that excused it, or why it was not judged. */
  readonly cause?: string;
  readonly request: QueryRequest;
}

export function passes({ verdict }: Trial): boolean {
  return verdict === 'match' || verdict === 'known';
}

/** Alters the node's answer to each generated query in each way that it can be. */
export async function measureMisses(node: Target, seed: string, queries: number): Promise<Trial[]> {
  const arena = new Arena({ primary: node, shadow: engineTarget(), timeout: 60_000 });
  const trials: Trial[] = [];
  for await (const round of generatedRequests(arena, seed, queries)) {
    for (const [request, random] of round) trials.push(...(await tryQuery(arena, request, random)));
  }
  return trials;
}

async function tryQuery(arena: Arena, request: QueryRequest, random: Random): Promise<Trial[]> {
  const answers = await arena.askAll(request);
  const { primary: node } = arena;
  const withEngine = (answer: Answer): Comparison =>
    compareAnswers(answer, answers.reference, { request, ...pairOf(node, arena.reference) });
  // The second cluster is wrong this once. Asked again, it gives the node's answer.
  const withCluster = (answer: Answer): Promise<Comparison> =>
    compareAskingAgain(answers.primary, answer, { request, ...pairOf(node, node) }, async (wider) => {
      const again = await arena.ask(node, wider);
      return [again, again];
    });
  // An answer with a known divergence is altered too: that must not hide a second fault.
  if (!['match', 'known'].includes(withEngine(answers.primary).verdict)) return [];

  const trials: Trial[] = [];
  for (const [alteration, answer] of alteredAnswers(request, answers, random)) {
    for (const [at, { verdict, divergence, reason }] of [withEngine(answer), await withCluster(answer)].entries()) {
      trials.push({ pairing: PAIRINGS[at], alteration, verdict, cause: divergence ?? reason, request });
    }
  }
  return trials;
}

function alteredAnswers(request: QueryRequest, { primary, reference }: Answers, random: Random): [string, Answer][] {
  if (serverFailureOf(primary)) return [];
  if (!primary.ok) return reference.ok ? [] : [['success for failure', MADE_UP_SUCCESS]];
  if (!reference.ok) return [];
  const { determinacy, rows: right } = reference;
  if (determinacy?.rows.kind !== 'determined' || determinacy.rows.spares.length > 0) return [];
  const original = { request, answer: primary, right, determinacy, runs: determinacy.rows.runs };
  return Object.entries(ALTERATIONS).flatMap(([name, alter]): [string, Answer][] => {
    const altered = alter(random, original);
    return altered ? [[name, altered]] : [];
  });
}
