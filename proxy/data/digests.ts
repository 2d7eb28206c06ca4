import { createHash } from 'node:crypto';
import { isJsonArray, isJsonObject, parseJson, stringifyJson, type Json } from '../../engine/index.ts';
import type { Cluster } from './cluster.ts';
import { TooLarge, weightOf } from './documents.ts';
import { withSnapshot } from './snapshot.ts';
import { countOf, type IndexState } from './state.ts';
import type { Throttle } from './throttle.ts';

const MAX_REMEMBERED = 1000;

interface Digest {
  readonly stamp: string;
  /** Undefined for an index beyond the limit. */
  readonly sum: bigint | undefined;
}

/** Digests of the content of indices, which, unlike sequence numbers, two clusters can be compared by. */
export class Digests {
  private readonly remembered = new Map<string, Digest>();

  constructor(
    readonly limitBytes: number,
    private readonly throttle: Throttle,
  ) {}

  /** It depends on neither ids, nor order, nor how documents are spread over indices. Undefined beyond the limit. */
  async of(cluster: Cluster, indices: readonly IndexState[]): Promise<bigint | undefined> {
    if (countOf(indices) * weightOf('') > this.limitBytes) return undefined;
    let total = 0n;
    for (const index of indices) {
      const key = [cluster.role, cluster.reader, index.definition.name].join(' ');
      let digest = this.remembered.get(key);
      if (digest?.stamp !== index.stamp) {
        digest = { stamp: index.stamp, sum: await this.throttle.run(() => this.read(cluster, index)) };
        if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
        this.remembered.set(key, digest);
      }
      if (digest.sum === undefined) return undefined;
      total += digest.sum;
    }
    return total;
  }

  private async read(cluster: Cluster, { definition }: IndexState): Promise<bigint | undefined> {
    try {
      return await withSnapshot(cluster, definition, async (snapshot) => {
        let sum = 0n;
        for await (const page of snapshot.pages(this.limitBytes)) for (const { source } of page) sum += hashOf(source);
        return sum;
      });
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
  }
}

/** The same however the document orders its members. */
export function hashOf(source: string): bigint {
  return createHash('sha256')
    .update(canonical(parseJson(source)))
    .digest()
    .readBigUInt64BE();
}

function canonical(value: Json | undefined): string {
  if (isJsonArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isJsonObject(value)) return stringifyJson(value);
  const members = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${canonical(member)}`);
  return `{${members.sort().join()}}`;
}
