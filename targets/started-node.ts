import type { Connection } from './target.ts';

export const DEFAULT_VERSION = '8.19.21';

/** A throwaway Elasticsearch. It also stops, without a call of `stop`, when this process ends in any way. */
export interface StartedNode {
  readonly connection: Connection;
  stop(): Promise<void>;
}
