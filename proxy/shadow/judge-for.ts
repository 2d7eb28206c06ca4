import type { SideName } from '../../compare/index.ts';
import { dialectOfVersion, Engine } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Digests } from '../data/digests.ts';
import { Peer } from '../data/peer.ts';
import { Replica } from '../data/replica.ts';
import type { ShadowData } from '../data/shadow-data.ts';
import type { Throttle } from '../data/throttle.ts';
import type { Limits } from '../limits.ts';
import { Judge } from './judge.ts';
import { Referee } from './referee.ts';

export interface Surroundings {
  readonly limits: Limits;
  readonly throttle: Throttle;
  readonly warn: (text: string) => void;
}

/** Somebody's cluster is only checked. Any other shadow is filled from the primary. */
export function dataFor(
  shadow: Target,
  { limits, throttle, warn }: Surroundings,
  role: SideName = 'shadow',
): ShadowData {
  const cluster = new Cluster(shadow, role);
  if (shadow.kind !== 'url') return new Replica(cluster, limits.copyBytes, throttle);
  return new Peer(cluster, new Digests(limits.copyBytes, throttle), warn);
}

export function judgeFor(primary: Target, shadow: Target, data: ShadowData, { limits, throttle }: Surroundings): Judge {
  if (primary.engine ?? shadow.engine) return new Judge(shadow, data);
  return new Judge(shadow, data, new Referee(engineLike(primary, limits), limits.copyBytes, throttle));
}

/** It refuses a query before that query can take all of the thread's memory. */
export function engineLike({ version }: Target, { shadowMemoryBytes }: Limits): Engine {
  return new Engine({ dialect: dialectOfVersion(version), limits: { queryBytes: shadowMemoryBytes / 2 } });
}
