import { setTimeout as sleep } from 'node:timers/promises';
import { Incomparable, NotWhole, Unequal } from '../incomparable.ts';
import type { Exchange } from '../traffic/exchange.ts';
import type { WriteRoute } from '../traffic/route.ts';
import { sameJson, unlessRefused, type Cluster } from './cluster.ts';
import { leafFields, type IndexDefinition } from './definitions.ts';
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

  async prepare(): Promise<undefined> {}

  async establish(primary: Cluster, sources: Sources, usesField: (name: string) => boolean): Promise<Checkpoint> {
    const { patterns, policies } = sources;
    if (patterns.some(isBeyondLocalIndices)) {
      throw new Incomparable(
        'the answers differ, but the data of remote clusters and failure stores cannot be checked',
      );
    }
    if (policies.length > 0)
      throw new NotWhole('the answers differ, but the data of enrich policies cannot be checked');
    const ours = await unlessRefused(takeCheckpoint(primary, patterns, this.digests.limitBytes));
    const theirs = await unlessRefused(takeCheckpoint(this.shadow, patterns, this.digests.limitBytes));
    let isProven = false;
    if (ours && theirs) {
      checkLayout(ours.indices, theirs.indices, usesField);
      isProven = await this.checkContent(primary, ours.indices, theirs.indices);
      if (!isProven) throw new NotWhole('the answers differ, but there is too much data to check it');
    } else if (primary.reader !== '') {
      throw new Incomparable(
        'the answers differ, but nothing shows that the shadow holds only what the client may see',
      );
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
    if (actual !== expected)
      throw new Unequal(`the two sides hold different documents in [${namesOf(definitionsOf(ours))}]`);
    return true;
  }
}

function checkLayout(
  ours: readonly IndexState[],
  theirs: readonly IndexState[],
  usesField: (name: string) => boolean,
): void {
  const [expected, actual] = [definitionsOf(ours), definitionsOf(theirs)];
  if (ours.length > 0 && theirs.length > 0 && countOf(ours) !== countOf(theirs)) {
    throw new Unequal(`the two sides hold different numbers of documents in [${namesOf(expected)}]`);
  }
  checkFields(expected, actual, usesField);
}

/** Throws if the same documents would give other answers in the two sets of indices. */
export function checkFields(
  ours: readonly IndexDefinition[],
  theirs: readonly IndexDefinition[],
  usesField: (name: string) => boolean,
): void {
  if (ours.length > 0 !== theirs.length > 0) {
    throw new Incomparable(`the ${ours.length > 0 ? 'shadow' : 'primary'} lacks [${namesOf([...ours, ...theirs])}]`);
  }
  if (usesField('_version')) throw new Incomparable('the answers differ, but each side counts _version for itself');
  if (usesField('_index') && !sameJson(namesIn(ours), namesIn(theirs))) {
    throw new Incomparable(`the two sides have other names for [${namesOf(ours)}]`);
  }
  const [expected, actual] = [ours, theirs].map((indices) => {
    const fields = indices.flatMap(({ mappings }) => leafFields(mappings));
    return [
      ...new Set(fields.filter(([name]) => usesField(name)).map(([name, { type }]) => `${name}: ${String(type)}`)),
    ].sort();
  });
  if (sameJson(expected, actual)) return;
  const odd = [...expected, ...actual].filter((field) => !expected.includes(field) || !actual.includes(field));
  throw new Incomparable(`the two sides map fields differently [${odd.slice(0, 4).join(', ')}]`);
}

function definitionsOf(indices: readonly IndexState[]): IndexDefinition[] {
  return indices.map(({ definition }) => definition);
}

function namesIn(indices: readonly IndexDefinition[]): string[] {
  return indices.map(({ name }) => name);
}

function namesOf(indices: readonly IndexDefinition[]): string {
  const names = namesIn(indices);
  return [...names.slice(0, 3), ...(names.length > 3 ? ['…'] : [])].join(', ');
}
