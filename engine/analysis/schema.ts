import type { Catalog } from '../store/index.ts';

/** What analysis knows of the indices. It reads their mappings, and none of their documents. */
export interface Schema {
  readonly catalog: Catalog;
  /** Makes it partial: a field that passes is taken to exist, with some type. So is any index and any policy. */
  readonly trusts?: (field: string) => boolean;
}

export const NO_SCHEMA: Schema = {
  catalog: {
    resolve: () => ({ indices: [], missing: [] }),
    resolveViews: () => [],
    enrichPolicy: () => undefined,
    enrichPolicyNames: () => [],
    resultLimits: () => ({ defaultSize: 1000, maxSize: 10_000 }),
  },
  trusts: () => true,
};
