import { setTimeout as sleep } from 'node:timers/promises';
import { Incomparable } from '../incomparable.ts';
import type { Exchange } from '../traffic/exchange.ts';
import type { WriteRoute } from '../traffic/route.ts';
import { sameJson, unlessRefused, type Cluster } from './cluster.ts';
import { leafFields } from './definitions.ts';
import type { Digests } from './digests.ts';
import { Relay } from './relay.ts';
import { isBeyondLocalIndices, type ShadowData, type Sources } from './shadow-data.ts';
import { countOf, takeCheckpoint, type Checkpoint, type IndexState } from './state.ts';

/** Longer than the default refresh interval, so that a write which has reached one side only will show. */
const QUIET_MILLISECONDS = 1500;

/** The data of a shadow that is somebody's cluster. We check that it equals the primary's, but do not make it so. */
export class Peer implements ShadowData {
  private readonly relay: Relay;

  constructor(
    private readonly shadow: Cluster,
    private readonly digests: Digests,
    private readonly warn: (text: string) => void,
  ) {
    this.relay = new Relay(shadow);
  }

  mirror(exchange: Exchange<WriteRoute>): Promise<void> {
    return this.relay.repeat(exchange);
  }

  async prepare(): Promise<void> {}

  async establish(primary: Cluster, sources: Sources, usesField: (name: string) => boolean): Promise<Checkpoint> {
    const { patterns, usesEnrich } = sources;
    if (usesEnrich || patterns.some(isBeyondLocalIndices)) {
      const what = usesEnrich ? 'enrich policies' : 'remote clusters and failure stores';
      throw new Incomparable(`the answers differ, but the data of ${what} cannot be checked`);
    }
    const ours = await unlessRefused(takeCheckpoint(primary, patterns));
    const theirs = await unlessRefused(takeCheckpoint(this.shadow, patterns));
    let isProven = false;
    if (ours && theirs) {
      checkLayout(ours.indices, theirs.indices, usesField);
      isProven = await this.checkContent(primary, ours.indices, theirs.indices);
    } else {
      this.warn(`the ${ours ? 'shadow' : 'primary'} does not show its indices, so its data is taken on trust`);
    }
    return {
      indices: ours?.indices,
      isBlind: !ours || !theirs,
      stillHolds: async () => {
        if (!isProven) await sleep(QUIET_MILLISECONDS);
        return (await ours?.stillHolds()) !== false && (await theirs?.stillHolds()) !== false;
      },
    };
  }

  /** False if there is too much to read. */
  private async checkContent(
    primary: Cluster,
    ours: readonly IndexState[],
    theirs: readonly IndexState[],
  ): Promise<boolean> {
    const expected = await unlessRefused(this.digests.of(primary, ours));
    const actual = expected === undefined ? undefined : await unlessRefused(this.digests.of(this.shadow, theirs));
    if (actual === undefined) return false;
    if (actual !== expected) throw new Incomparable(`the two sides hold different documents in [${namesOf(ours)}]`);
    return true;
  }
}

function checkLayout(
  ours: readonly IndexState[],
  theirs: readonly IndexState[],
  usesField: (name: string) => boolean,
): void {
  if (ours.length > 0 !== theirs.length > 0) {
    throw new Incomparable(`the ${ours.length > 0 ? 'shadow' : 'primary'} lacks [${namesOf([...ours, ...theirs])}]`);
  }
  if (countOf(ours) !== countOf(theirs)) {
    throw new Incomparable(`the two sides hold different numbers of documents in [${namesOf(ours)}]`);
  }
  if (usesField('_version')) throw new Incomparable('the answers differ, but each side counts _version for itself');
  if (usesField('_index') && !sameJson(namesIn(ours), namesIn(theirs))) {
    throw new Incomparable(`the two sides have other names for [${namesOf(ours)}]`);
  }
  const [expected, actual] = [ours, theirs].map((indices) => {
    const fields = indices.flatMap(({ definition }) => leafFields(definition.mappings));
    return [
      ...new Set(fields.filter(([name]) => usesField(name)).map(([name, { type }]) => `${name}: ${String(type)}`)),
    ].sort();
  });
  if (sameJson(expected, actual)) return;
  const odd = [...expected, ...actual].filter((field) => !expected.includes(field) || !actual.includes(field));
  throw new Incomparable(`the two sides map fields differently [${odd.slice(0, 4).join(', ')}]`);
}

function namesIn(indices: readonly IndexState[]): string[] {
  return indices.map(({ definition }) => definition.name);
}

function namesOf(indices: readonly IndexState[]): string {
  const names = namesIn(indices);
  return [...names.slice(0, 3), ...(names.length > 3 ? ['…'] : [])].join(', ');
}
