import type { JsonObject } from '../../engine/index.ts';
import type { EnrichPolicy } from '../../spec-runner/index.ts';

export interface Index {
  readonly name: string;
  readonly settings: JsonObject;
  readonly properties: Readonly<Record<string, JsonObject>>;
  /** The documents, each with its `_id`. A refresh follows each batch, which makes it a segment. */
  readonly segments: readonly (readonly JsonObject[])[];
}

/** All that the queries of one round may read. */
export interface World {
  readonly indices: readonly Index[];
  readonly policies: readonly EnrichPolicy[];
}

export const EMPTY_WORLD: World = { indices: [], policies: [] };

export function documentCount({ indices }: World): number {
  return indices.reduce((sum, { segments }) => sum + segments.flat().length, 0);
}

export function definitionOf({ settings, properties }: Index): { settings: JsonObject; mappings: JsonObject } {
  return { settings, mappings: { properties } };
}
