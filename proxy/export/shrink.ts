import { compareAnswers, type Comparison } from '../../compare/index.ts';
import type { Answer } from '../../engine/index.ts';
import { loadIndex } from '../../spec-runner/index.ts';
import { pairOf, type Target } from '../../targets/index.ts';
import { Cluster, pathTo } from '../data/cluster.ts';
import { readDefinitions } from '../data/definitions.ts';
import { questionOf } from '../questions/question-of.ts';
import { datasetOf, type Bundle, type Index, type Test } from './bundle.ts';

/** Two targets that show a fault, and into which data may be loaded. */
export interface Shrinking {
  readonly primary: Target;
  readonly shadow: Target;
  /** Finds few items for which `holds` is still true. */
  readonly shrinkList: <T>(
    items: readonly T[],
    holds: (fewer: readonly T[]) => Promise<boolean>,
  ) => Promise<readonly T[]>;
}

interface Trial extends Comparison {
  readonly indices: readonly Index[];
  readonly answers: readonly [primary: Answer, shadow: Answer];
}

/** The test with as few documents as still show its mismatch, and with the answers to those. */
export async function shrunk(test: Test, indices: readonly Index[], shrinking: Shrinking): Promise<Bundle> {
  const { primary, shadow, shrinkList } = shrinking;
  const targets = [primary, shadow];
  const names = indices.flatMap(({ name, aliases }) => [name, ...Object.keys(aliases)]);
  for (const target of targets) await checkIsFree(target, [...questionOf(test).sources.patterns, ...names]);

  const loaded = new Map<string, Index>();
  const attempt = async (data: readonly Index[]): Promise<Trial> => {
    for (const index of data.filter((it) => loaded.get(it.name) !== it)) {
      loaded.set(index.name, index);
      for (const target of targets) await loadIndex(target, datasetOf(index));
    }
    const answers = [await primary.query(test.request), await shadow.query(test.request)] as const;
    const options = { request: test.request, ...pairOf(primary, shadow) };
    return { ...compareAnswers(...answers, options), answers, indices: data };
  };
  const showsFault = ({ verdict, differences }: Trial): boolean =>
    verdict === 'mismatch' && differences.some(({ kind }) => test.differences.some((it) => it.kind === kind));

  try {
    let best = await attempt(indices);
    if (!showsFault(best)) {
      throw new Error(`${primary.name} and ${shadow.name} do not show it on this data: the verdict is ${best.verdict}`);
    }
    for (const [at, index] of indices.entries()) {
      await shrinkList(index.documents, async (documents) => {
        const trial = await attempt(best.indices.with(at, { ...index, documents }));
        if (showsFault(trial)) best = trial;
        return best === trial;
      });
    }
    const [first, second] = targets.map(({ name, version }) => ({ name, version }));
    const answers = { primary: best.answers[0], shadow: best.answers[1] };
    const sides = { primary: first, shadow: second };
    return {
      tests: [{ ...test, sides, answers, differences: best.differences, reason: undefined, isOrdered: undefined }],
      indices: best.indices,
    };
  } finally {
    for (const name of loaded.keys()) {
      for (const target of targets) await target.request({ method: 'DELETE', path: pathTo(name) });
    }
  }
}

/** An index that is there already is not ours to replace, and its documents would get into the test's answers. */
async function checkIsFree(target: Target, patterns: readonly string[]): Promise<void> {
  const [taken] = await readDefinitions(new Cluster(target, 'primary'), patterns);
  if (taken) throw new Error(`${target.name} already has the index ${taken.name}; --prefix gives the data other names`);
}
