import type { Answer, JsonObject } from '../../engine/index.ts';
import type { Cluster } from '../data/cluster.ts';
import { replicaPreferences } from '../data/state.ts';
import { Incomparable, REFUSALS } from '../incomparable.ts';
import type { Question } from '../questions/question.ts';
import { indicesOf, type Layout } from './layout.ts';
import { allOf } from './reach.ts';
import type { Selection } from './selection.ts';
import { Still } from './still.ts';
import { askWatching } from './watch.ts';

export interface PinRequest {
  readonly question: Question;
  readonly filter: JsonObject;
  /** One for each part of the layout, the main one first. */
  readonly selections: readonly Selection[];
  /** Also prove that every copy of each shard had the same documents. */
  readonly isStrict: boolean;
  readonly isLarge?: boolean;
}

/** An answer on a set of documents, with those documents as they were just before it was asked. */
export interface Pin {
  readonly answer: Answer;
  readonly stills: readonly Still[];
  /** They were the same just after, so they are the ones that the query saw. */
  readonly held: boolean;
}

/**
 * The set has to hold still only for as long as the query takes: its documents are read afterwards, from the point in
 * time. They can be read until `use` is done.
 */
export async function withPin<T>(
  cluster: Cluster,
  layout: Layout,
  { question, filter, selections, isStrict, isLarge }: PinRequest,
  use: (pin: Pin) => Promise<T>,
): Promise<T> {
  const preferences = isStrict ? await replicaPreferences(cluster, indicesOf(layout)) : [];
  const stills: Still[] = [];
  const allHold = async (wishes: readonly (string | undefined)[]): Promise<boolean> => {
    for (const wish of wishes) for (const still of stills) if (!(await still.holds(wish))) return false;
    return true;
  };
  try {
    for (const [at, part] of [layout.main, ...layout.others].entries()) {
      stills.push(await Still.take(cluster, part, at === 0 ? filter : allOf([]), selections[at]));
    }
    const heldBefore = await allHold(preferences);
    const narrowed = question.with({ ...question.request, filter: allOf([question.request.filter, filter]) });
    const holds = (): Promise<boolean> => allHold(preferences.length > 0 ? preferences : [undefined]);
    const { answer, held } =
      isLarge && !cluster.target.isStandIn
        ? await askWatching(narrowed, cluster.target, holds)
        : { answer: await narrowed.ask(cluster.target, Date.now()), held: await holds() };
    if (!answer.ok && REFUSALS.has(answer.status)) {
      throw new Incomparable(`the ${cluster.role} answered with status ${answer.status} when it was asked again`);
    }
    return await use({ answer, stills, held: heldBefore && held });
  } finally {
    for (const still of stills) await still.close();
  }
}
