import type { Comparison } from '../../compare/index.ts';
import { stringifyJson } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { checkFieldsWereIndexed } from '../data/copy-checks.ts';
import { keepsWholeSource } from '../data/definitions.ts';
import { Incomparable } from '../incomparable.ts';
import type { Question } from '../questions/question.ts';
import { indicesOf } from './layout.ts';
import type { Slice } from './scratch.ts';
import type { Selection } from './selection.ts';
import type { Still } from './still.ts';

/** These go by statistics of the whole index, or by a choice among all of its terms or vectors. */
const SEES_BEYOND_THE_SLICE = /\b_score\b|\b(knn|score)\s*\(|fuzz|more_like_this|phrase_prefix|~/i;

/** Throws if a difference may come from the clock, or from documents that are not in the set. */
export function checkQuestion({ request }: Question): void {
  const text = `${request.query} ${stringifyJson(request.filter ?? null)}`;
  if (SEES_BEYOND_THE_SLICE.test(text)) {
    throw new Incomparable('the answers differ, but scores and fuzzy matches depend on documents beyond the sample');
  }
  if (/\bnow\s*\(|[<>=[{"]\s*now\b|\bTO now\b/i.test(text)) {
    throw new Incomparable('the answers differ, but the query reads the clock where it cannot be pinned');
  }
}

/** Throws if a difference may come from the copy's being unlike the original. */
export async function checkCopy(
  { differences }: Comparison,
  { layout, documents }: Slice,
  selections: readonly Selection[],
  stills: readonly Still[],
  copy: Target,
): Promise<void> {
  const stale = layout.others.find(({ policy }) => policy && !policy.isExecuted)?.policy;
  if (stale) {
    throw new Incomparable(`the answers differ, but the enrich policy [${stale.name}] may be older than its indices`);
  }
  const [lacking] = selections.flatMap((selection) => selection.lacking);
  if (lacking) throw new Incomparable(`the answers differ, but _source does not keep the field [${lacking}]`);
  const [{ uses }] = selections;
  for (const index of indicesOf(layout)) {
    const hasOwnIds = !copy.isStandIn && index.settings['index.mode'] === 'time_series';
    const hasOtherSource = !keepsWholeSource(index) || stringifyJson(index.mappings).includes('_vector');
    if ((hasOtherSource && uses('_source')) || (hasOwnIds && uses('_id')) || uses('_tsid')) {
      throw new Incomparable(`the answers differ, but the metadata of [${index.name}] cannot be copied`);
    }
  }

  // Elasticsearch leaves out the columns of an index that a filter cannot match, and the copies have other ranges.
  const isAboutColumns = differences.some(({ kind }) => kind === 'columns' || kind === 'types' || kind === 'error');
  const filled = new Set(documents[0].map(({ index }) => index));
  const mappings = new Set(layout.main.indices.map((index) => stringifyJson(index.mappings)));
  if (isAboutColumns && mappings.size > 1 && filled.size < layout.main.indices.length) {
    throw new Incomparable('the columns differ, but they depend on which indices the filter can match');
  }

  for (const [at, still] of stills.entries()) {
    const names = documents[at].map(({ index, id }) => `${index} ${id}`);
    const where = still.part.patterns.join(',');
    if (new Set(names).size < names.length) throw new Incomparable(`[${where}] has several documents with one id`);
    if (still.part.policy || names.length === 0) continue;
    const original = { ...still.part, count: names.length, countEach: still.countEach.bind(still) };
    await checkFieldsWereIndexed(original, new Cluster(copy, 'shadow'), selections[at].uses);
  }
}
