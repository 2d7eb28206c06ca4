import { randomUUID } from 'node:crypto';
import type { JsonObject } from '../../engine/index.ts';
import {
  call,
  callIfFound,
  documentOf,
  indexing,
  inlineDataset,
  loadIndex,
  loadPolicy,
} from '../../spec-runner/index.ts';
import { sendBulk, type BulkItem, type Target } from '../../targets/index.ts';
import type { Index, World } from '../world/world.ts';

export const bulkItems = (documents: readonly JsonObject[]): BulkItem[] => documents.map(documentOf).map(indexing);

/** Keeps one target's data in step with a world. It deletes only what it has created. */
export class WorldLoader {
  private readonly indices = new Map<string, Index>();
  private readonly policies = new Set<string>();

  constructor(private readonly target: Target) {}

  /** Leaves the indices that the target holds already, and removes those that the world lacks. */
  async hold({ indices, policies }: World): Promise<void> {
    const stale = [...this.indices.values()].filter((index) => !indices.includes(index)).map(({ name }) => name);
    for (const name of this.policies) {
      if (policies.some((it) => it.name === name && !it.indices.some((index) => stale.includes(index)))) continue;
      await callIfFound(this.target, 'DELETE', `/_enrich/policy/${name}`);
      this.policies.delete(name);
    }
    for (const name of stale) {
      await callIfFound(this.target, 'DELETE', `/${name}`);
      this.indices.delete(name);
    }
    for (const index of indices) if (!this.indices.has(index.name)) await this.load(index);
    for (const policy of policies.filter(({ name }) => !this.policies.has(name))) {
      await loadPolicy(this.target, policy, [...this.indices.keys()]);
      this.policies.add(policy.name);
    }
  }

  /** A field whose type the target lacks is left unmapped. */
  private async load(index: Index): Promise<void> {
    const { name, settings, properties, segments } = index;
    // What a killed run left under this name must not be taken for this index.
    const mappings = { _meta: { load: randomUUID() }, properties };
    await loadIndex(this.target, inlineDataset(name, { settings, mappings }, []));
    this.indices.set(name, index);
    for (const segment of segments) {
      const post = (body: string): Promise<JsonObject> =>
        call(this.target, 'POST', `/${name}/_bulk?refresh=true`, body);
      const error = (await sendBulk(post, bulkItems(segment))).find(Boolean);
      if (error) throw new Error(`${this.target.name} refuses a document of ${name}: ${String(error.reason)}`);
    }
  }
}
