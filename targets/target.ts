import type { Answer, QueryRequest, RestRequest, RestResponse } from '../engine/index.ts';

/** Anything that answers Elasticsearch requests. */
export interface Target {
  /** As the user named it, without credentials: `engine`, `jars:8.19.21`, a URL. */
  readonly name: string;
  /** `url` is somebody's cluster, and must be kept safe. `node` was started by this tool, and is thrown away. */
  readonly kind: 'engine' | 'url' | 'node';
  /** The release that it is, or that it stands in for. */
  readonly version: string;
  /** Where it listens; the engine does not. */
  readonly url?: string;
  /** Rejects only if no response came. */
  request(request: RestRequest): Promise<RestResponse>;
  /** The engine's answers come with their determinacy. Rejects only if no response came. */
  query(request: QueryRequest): Promise<Answer>;
  /** Stops whatever was started for it. */
  close(): Promise<void>;
}
