import { ElasticsearchError, type JsonObject } from '../../common/index.ts';
import { indexNotFound, resolveNames, type Resolution, type StoredIndex } from '../../store/index.ts';
import { flagParam, listParam, type Call } from '../call.ts';

/** The indices, aliases and data streams that the `index` parameter names; all of them if there is none. */
export function targetsOf(call: Call, patterns = listParam(call, 'index')): Resolution {
  const withHidden = listParam(call, 'expand_wildcards').some((kind) => kind === 'all' || kind === 'hidden');
  const targets = resolveNames(call.store, patterns.length > 0 ? patterns : ['*'], call.store.now(), withHidden);
  const { names, missing } = targets;
  if (missing.length > 0 && !flagParam(call, 'ignore_unavailable')) throw indexNotFound(missing[0]);
  if (names.length === 0 && !flagParam(call, 'allow_no_indices', true)) throw indexNotFound(patterns.join());
  return targets;
}

export function targetIndices(call: Call): StoredIndex[] {
  return [...targetsOf(call).indices.keys()].map((name) => call.store.index(name));
}

/** For a route that reads one document. */
export function singleIndex(call: Call): StoredIndex {
  const indices = targetIndices(call);
  if (indices.length === 1) return indices[0];
  const names = indices.map(({ name }) => name).join(', ');
  const reason = `alias [${call.params.get('index')}] has more than one index associated with it [${names}], can't execute a single index op`;
  throw indices.length > 1
    ? new ElasticsearchError(400, 'illegal_argument_exception', reason)
    : indexNotFound(call.params.get('index') ?? '');
}

/** An object with a member for each index. */
export function byIndex(call: Call, describe: (index: StoredIndex) => JsonObject): JsonObject {
  return Object.fromEntries(targetIndices(call).map((index) => [index.name, describe(index)]));
}

export function shardsOf(indices: readonly { readonly settings: JsonObject }[]): number {
  return indices.reduce((sum, { settings }) => sum + Number(settings['index.number_of_shards']), 0);
}
