import type { Engine } from '../engine/index.ts';
import type { Target } from './target.ts';

interface Pair {
  readonly primaryVersion: string;
  readonly shadowVersion: string;
  readonly engine?: 'primary' | 'shadow' | 'both';
  readonly replayOn?: Engine;
}

/** What the comparator needs to know of two targets that hold the same data. */
export function pairOf(primary: Target, shadow: Target): Pair {
  const besidePrimary = primary.isStandIn ? 'both' : 'shadow';
  return {
    primaryVersion: primary.version,
    shadowVersion: shadow.version,
    engine: shadow.isStandIn ? besidePrimary : primary.isStandIn ? 'primary' : undefined,
    replayOn: primary.engine ?? shadow.engine,
  };
}
