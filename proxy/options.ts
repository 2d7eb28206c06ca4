import type { Summary } from '../reports/index.ts';
import type { Limits } from './limits.ts';

export interface ProxyOptions {
  /** The target that answers clients, named as on the command line: a URL, `jars:8.19.21`, `docker:9.1.0`. */
  readonly primary: string;
  /** The target that is checked against it. By default, the engine. */
  readonly shadow?: string;
  /** By default, a free one. */
  readonly port?: number;
  /** By default, a free one. */
  readonly adminPort?: number;
  /** The file to which each comparison is appended. */
  readonly journal?: string;
  /** The folder to which `close` writes the reports. */
  readonly report?: string;
  /** The share of queries to compare, from 0 to 1. By default, all. */
  readonly sample?: number;
  /** Repeat writes on a shadow that is a URL. */
  readonly mirrorWrites?: boolean;
  /** Keep values and literals out of the journal, the reports, the log and the live page. */
  readonly redact?: boolean;
  /** A header of requests, such as `X-Opaque-Id`, whose value names the sender in records and on the pages. */
  readonly labelHeader?: string;
}

export interface RunningProxy {
  /** Where clients connect. */
  readonly url: string;
  readonly adminUrl: string;
  /** How many queries have had each verdict so far, with those in the journal from before. */
  summary(): Summary;
  /** Resolves when every query that has been answered has its verdict. */
  idle(): Promise<void>;
  /** Finishes what is under way, writes the reports, and stops whatever it started. */
  close(): Promise<Summary>;
}

/** What the command line can set besides. */
export interface ProxySettings extends ProxyOptions {
  readonly host?: string;
  readonly adminHost?: string;
  readonly adminToken?: string;
  /** PEM texts. */
  readonly tls?: { readonly cert: string; readonly key: string };
  /** Paths, as for any target. */
  readonly config?: string;
  readonly ca?: string;
  readonly limits?: Partial<Limits>;
  /** Told of a node's start. */
  readonly progress?: (line: string) => void;
  /** Told of trouble, and of the first mismatch of each shape. */
  readonly warn?: (message: string) => void;
}
