import type { JsonObject, QueryRequest } from '../engine/index.ts';

/** What a client asked, without the options that only say how to deliver the answer. */
export interface Asked {
  /** For EQL: its query and its filter. */
  readonly request: QueryRequest;
  /** Absent for ES|QL. */
  readonly eql?: EqlSearch;
}

export interface EqlSearch {
  /** The index expression in the request's path. */
  readonly index: string;
  /** The other members of its body, such as `size` and `timestamp_field`. */
  readonly options: JsonObject;
}
