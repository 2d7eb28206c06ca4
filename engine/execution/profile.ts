import { pipelinesOf, type NodeOf, type PlanNode } from '../plan/index.ts';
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
  /** What FROM names, and the shards behind it. */
  readonly patterns: readonly string[];
  readonly shards: number;
}

function shardsOf({ indices }: NodeOf<'from'>): number {
  return indices.reduce((sum, { settings }) => sum + Number(settings['index.number_of_shards'] ?? 1), 0);
}

/** Where fields of the index are sorted for a LIMIT, each shard of a cluster hands over only its own first rows. */
function mostFound([source, sort, limit]: readonly (PlanNode | undefined)[]): number {
  if (source?.kind !== 'from' || sort?.kind !== 'sort' || limit?.kind !== 'limit') return Infinity;
  if (!sort.keys.every(({ value }) => value.kind === 'column' && value.field !== undefined && value.type !== 'text'))
    return Infinity;
  return limit.count * shardsOf(source);
}

export function profileOf({ ran, meters }: Execution): Profile {
  let [documentsFound, valuesLoaded, shards] = [0, 0, 0];
  const patterns: string[] = [];
  for (const nodes of pipelinesOf(ran.root)) {
    const [source] = nodes;
    if (source.kind !== 'from') continue;
    const found = Math.min(meters.find(({ node }) => node === source)?.rows ?? 0, mostFound(nodes));
    patterns.push(...source.patterns);
    shards += shardsOf(source);
    documentsFound += found;
    valuesLoaded += found * source.loads.length;
  }
  const profile = meters.map(({ node, inputs, rows, millis }) => ({
    operator: node.kind,
    rowsOut: rows,
    nanos: Math.max(0, Math.round(inputs.reduce((own, input) => own - input.millis, millis) * 1e6)),
  }));
  return { profile, documentsFound, valuesLoaded, patterns, shards };
}
