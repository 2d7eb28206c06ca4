import type { Step } from '../analysis/index.ts';

/** A response's `documents_found` and `values_loaded`. */
export interface Counts {
  readonly documentsFound: number;
  readonly valuesLoaded: number;
}

/** Where fields of the index are sorted for a LIMIT, each shard of a cluster hands over only its own first rows. */
function mostFound([source, sort, limit]: readonly (Step | undefined)[]): number {
  if (source?.kind !== 'from' || sort?.kind !== 'sort' || limit?.kind !== 'limit') return Infinity;
  if (!sort.keys.every(({ value }) => value.kind === 'column' && value.field !== undefined && value.type !== 'text'))
    return Infinity;
  const shards = source.indices.map(({ settings }) => Number(settings['index.number_of_shards'] ?? 1));
  return limit.count * shards.reduce((sum, count) => sum + count, 0);
}

/** `rowsRead` came out of the first step. */
export function countsOf(steps: readonly Step[], rowsRead: number): Counts {
  const [source] = steps;
  if (source.kind !== 'from') return { documentsFound: 0, valuesLoaded: 0 };
  const documentsFound = Math.min(rowsRead, mostFound(steps));
  return { documentsFound, valuesLoaded: documentsFound * source.loads.length };
}
