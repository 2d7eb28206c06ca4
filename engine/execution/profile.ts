import { pipelinesOf, type PlanNode } from '../plan/index.ts';
import type { Execution } from './execute.ts';

export interface OperatorProfile {
  readonly operator: string;
  readonly rowsOut: number;
  readonly nanos: number;
}

/** A response's `profile`, `documents_found` and `values_loaded`. */
export interface Profile {
  readonly profile: readonly OperatorProfile[];
  readonly documentsFound: number;
  readonly valuesLoaded: number;
}

/** Where fields of the index are sorted for a LIMIT, each shard of a cluster hands over only its own first rows. */
function mostFound([source, sort, limit]: readonly (PlanNode | undefined)[]): number {
  if (source?.kind !== 'from' || sort?.kind !== 'sort' || limit?.kind !== 'limit') return Infinity;
  if (!sort.keys.every(({ value }) => value.kind === 'column' && value.field !== undefined && value.type !== 'text'))
    return Infinity;
  const shards = source.indices.map(({ settings }) => Number(settings['index.number_of_shards'] ?? 1));
  return limit.count * shards.reduce((sum, count) => sum + count, 0);
}

export function profileOf({ ran, meters }: Execution): Profile {
  let [documentsFound, valuesLoaded] = [0, 0];
  for (const nodes of pipelinesOf(ran.root)) {
    const [source] = nodes;
    if (source.kind !== 'from') continue;
    const found = Math.min(meters.find(({ node }) => node === source)?.rows ?? 0, mostFound(nodes));
    documentsFound += found;
    valuesLoaded += found * source.loads.length;
  }
  const profile = meters.map(({ node, inputs, rows, millis }) => ({
    operator: node.kind,
    rowsOut: rows,
    nanos: Math.max(0, Math.round(inputs.reduce((own, input) => own - input.millis, millis) * 1e6)),
  }));
  return { profile, documentsFound, valuesLoaded };
}
