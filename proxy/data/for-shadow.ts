import type { Target } from '../../targets/index.ts';
import { Cluster } from './cluster.ts';
import { Digests } from './digests.ts';
import { Peer } from './peer.ts';
import { Replica } from './replica.ts';
import type { ShadowData } from './shadow-data.ts';
import type { Throttle } from './throttle.ts';

export interface DataOptions {
  readonly limitBytes: number;
  readonly throttle: Throttle;
  readonly warn: (text: string) => void;
}

/** Somebody's cluster is only checked. Any other shadow is filled from the primary. */
export function dataFor(shadow: Target, { limitBytes, throttle, warn }: DataOptions): ShadowData {
  const cluster = new Cluster(shadow, 'shadow');
  if (shadow.kind !== 'url') return new Replica(cluster, limitBytes, throttle);
  return new Peer(cluster, new Digests(limitBytes, throttle), warn);
}
