import type { Comparison } from '../../compare/index.ts';
import type { JsonObject, QueryRequest } from '../../engine/index.ts';
import type { Basis } from '../../reports/index.ts';
import type { EqlSearch } from '../asked.ts';

export const FORMAT_VERSION = 1;

/** An answer in the shape of Elasticsearch's own JSON response. */
export interface RecordedAnswer {
  readonly status: number;
  readonly warnings: readonly string[];
  readonly body: JsonObject;
}

export interface RecordedSide {
  readonly name: string;
  readonly version?: string;
  /** How long it took to answer. */
  readonly milliseconds?: number;
  /** Left out of a match. */
  readonly answer?: RecordedAnswer;
}

export interface RecordedDocument {
  readonly id: string;
  /** JSON text. */
  readonly source: string;
}

/** An index that a mismatched query read. It has one of `documents`, `documentsFile` and `omitted`. */
export interface RecordedIndex {
  readonly name: string;
  readonly settings: JsonObject;
  readonly mappings: JsonObject;
  readonly aliases: JsonObject;
  readonly documents?: readonly RecordedDocument[];
  /** Gzipped NDJSON of the documents, relative to the journal's folder. */
  readonly documentsFile?: string;
  /** Why the documents were not kept. */
  readonly omitted?: string;
}

/** One line of a journal: one comparison. */
export interface JournalRecord extends Comparison {
  readonly formatVersion: typeof FORMAT_VERSION;
  /** Equal requests have the same id. */
  readonly id: string;
  /** When the request came, in ISO 8601. */
  readonly time: string;
  /** Absent if the request could not be read. */
  readonly request?: QueryRequest;
  /** Present if the query is EQL. */
  readonly eql?: EqlSearch;
  /** The query without its literals. */
  readonly shape?: string;
  /** The HTTP status that the client got. */
  readonly status?: number;
  /** Absent if the query was not judged. Before there were samples, it was left out of all records. */
  readonly basis?: Basis;
  /** How many documents the verdict rests on, where that is known. */
  readonly documents?: number;
  /** The value of the request's `--label-header`. */
  readonly label?: string;
  readonly redacted?: boolean;
  readonly primary: RecordedSide;
  readonly shadow: RecordedSide;
  /** Whether the query determines the order of all rows. Known for a mismatch with the engine. */
  readonly isOrdered?: boolean;
  readonly data?: readonly RecordedIndex[];
}
