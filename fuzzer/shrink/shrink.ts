import { stringifyJson } from '../../engine/index.ts';
import type { Arena } from '../arena/arena.ts';
import { columnsAfter } from '../generate/scope.ts';
import { examine, type Examination, type Violation } from '../oracles/examine.ts';
import { requestOf, type Probe } from '../probe.ts';
import { documentCount } from '../world/world.ts';
import { sizeOfProbe, smallerProbes } from './smaller-probes.ts';
import { fieldsMentioned, REDUCTIONS, worldOf } from './smaller-worlds.ts';

/** A query that an oracle objects to. */
export interface Offence extends Examination {
  readonly violation: Violation;
}

/** Efforts are counted, not timed, so that the same seed gives the same findings. */
const MOST_QUERIES = 400;
const MOST_LOADS = 60;
/** Loading this many documents costs as much as creating an index, and reading that many as much as planning a query. */
const DOCUMENTS_PER_LOAD = 2500;
const DOCUMENTS_PER_QUERY = 10_000;

export function isOffence(examination: Examination): examination is Offence {
  return examination.violation !== undefined;
}

/** The same objection to another query, or to the same one on the data that the arena holds now. */
async function recurrence(arena: Arena, { violation }: Offence, query: Probe): Promise<Offence | undefined> {
  const { oracle, symptom } = violation;
  const again = await examine(
    arena,
    query,
    oracle === 'equivalence' ? (all) => all.filter(({ rule }) => rule === symptom) : undefined,
  );
  return isOffence(again) && again.violation.oracle === oracle && again.violation.symptom === symptom
    ? again
    : undefined;
}

export async function shrinkQuery(arena: Arena, offence: Offence, isStopped: () => boolean): Promise<Offence> {
  const tried = new Set<string>();
  let left = MOST_QUERIES / (1 + documentCount(worldOf(offence.query, arena.world)) / DOCUMENTS_PER_QUERY);
  const step = async (best: Offence): Promise<Offence | undefined> => {
    const size = sizeOfProbe(best.query);
    for (const query of smallerProbes(best.query, arena.engine)) {
      if (left <= 0 || isStopped()) break;
      const text = stringifyJson(requestOf(query));
      if (tried.has(text) || sizeOfProbe(query) >= size) continue;
      tried.add(text);
      if (best.answers.reference.ok && !columnsAfter(arena.engine, query.commands)) continue;
      left--;
      const smaller = await recurrence(arena, offence, query);
      if (smaller) return smaller;
    }
    return undefined;
  };
  let best = offence;
  for (let next = await step(best); next; next = await step(best)) best = next;
  return best;
}

/** Leaves the arena holding the smallest world that it found. */
export async function shrinkWorld(arena: Arena, offence: Offence, isStopped: () => boolean): Promise<Offence> {
  let [best, world] = [offence, worldOf(offence.query, arena.world)];
  const mentioned = fieldsMentioned(offence.query, world);
  let left = MOST_LOADS;
  const step = async (reduce: (typeof REDUCTIONS)[number], at: number): Promise<boolean> => {
    for (const index of reduce(world.indices[at], mentioned)) {
      const smaller = { ...world, indices: world.indices.with(at, index) };
      left -= 1 + documentCount(smaller) / DOCUMENTS_PER_LOAD;
      if (left < 0 || isStopped()) break;
      await arena.hold(smaller);
      const again = await recurrence(arena, offence, offence.query);
      if (!again) continue;
      [best, world] = [again, smaller];
      return true;
    }
    return false;
  };
  for (const reduce of REDUCTIONS) for (const at of world.indices.keys()) while (await step(reduce, at));
  await arena.hold(world);
  return best;
}
