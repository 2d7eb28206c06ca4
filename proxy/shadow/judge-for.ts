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
import { Layouts } from '../slices/layout.ts';
import type { Pace } from '../slices/pace.ts';
import { engineScratch, nodeScratch } from '../slices/scratch.ts';
import { SliceJudge } from '../slices/slice-judge.ts';
import { Judge } from './judge.ts';
import { WholeJudge } from './whole-judge.ts';
import { Referee } from './referee.ts';

export interface Surroundings {
  readonly limits: Limits;
  readonly throttle: Throttle;
  readonly pace: Pace;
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

export function judgeFor(primary: Target, shadow: Target, data: ShadowData, surroundings: Surroundings): Judge {
  const { limits, throttle, pace } = surroundings;
  const hasEngine = (primary.engine ?? shadow.engine) !== undefined;
  const referee = hasEngine ? undefined : new Referee(engineLike(primary, limits), limits.copyBytes, throttle);
  const whole = new WholeJudge(shadow, data, referee);
  if (!(data instanceof Replica || data instanceof Peer)) return new Judge(whole);

  const cluster = new Cluster(shadow, 'shadow');
  const scratch =
    data instanceof Replica && !shadow.engine
      ? nodeScratch(cluster, (patterns) => data.vacate(patterns))
      : engineScratch(shadow.engine ?? engineLike(primary, limits));
  const peer = data instanceof Peer ? cluster : undefined;
  return new Judge(whole, new SliceJudge({ scratch, peer, layouts: new Layouts(), pace, copyBytes: limits.copyBytes }));
}

/** It refuses a query before that query can take all of the thread's memory. */
export function engineLike({ version }: Target, { shadowMemoryBytes }: Limits): Engine {
  return new Engine({ dialect: dialectOfVersion(version), limits: { queryBytes: shadowMemoryBytes / 2 } });
}
