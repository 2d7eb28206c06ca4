import type { Answer, Engine, QueryRequest, RestRequest, RestResponse } from '../engine/index.ts';

/** What any HTTP client needs to reach a target. */
export interface Connection {
  /** Without credentials or a final slash. It may have a path. */
  readonly url: string;
  /** The value of the `Authorization` header. */
  readonly authorization?: string;
  /** Other headers that say who is asking. */
  readonly headers?: Readonly<Record<string, string>>;
  /** PEM certificates to trust. */
  readonly ca?: string;
}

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
  readonly connection?: Connection;
  /** The engine, if it runs in this process. */
  readonly engine?: Engine;
  /** True for the engine, also where it is reached by a URL. */
  readonly isStandIn?: boolean;
  /** Rejects only if no response came. An `authorization` header in the request replaces the target's own. */
  request(request: RestRequest): Promise<RestResponse>;
  /** The engine's answers come with their determinacy. Rejects only if no response came. */
  query(request: QueryRequest): Promise<Answer>;
  /** Stops whatever was started for it. */
  close(): Promise<void>;
}

export type TargetRole = 'target' | 'primary' | 'shadow';

export interface TargetOptions {
  /** Chooses the environment variables that hold its credentials. */
  readonly role?: TargetRole;
  /** Path of the config file. */
  readonly config?: string;
  /** Path of a PEM file. */
  readonly ca?: string;
  /** Where a node that is started for it listens. By default, on a free port. */
  readonly port?: number;
  /** How many milliseconds a server may stay silent on one request. The default is five minutes. */
  readonly requestTimeout?: number;
  /** Takes lines of progress. */
  readonly log?: (line: string) => void;
  readonly env?: Readonly<Record<string, string | undefined>>;
}
