import { unsupported, type Dialect, type JsonObject, type Source } from '../common/index.ts';
import type { ast } from '../syntax/index.ts';
import type { IndexView } from '../store/index.ts';
import type { DataType, Value } from '../types/index.ts';

export interface SearchContext {
  readonly now: bigint;
  readonly dialect: Dialect;
}

/** One entry for each document of an index. */
export interface Matches {
  /** 1 where the document matches. */
  readonly matched: Uint8Array;
  readonly scores: Float64Array;
}

/** A call of `:`, MATCH, MATCH_PHRASE, QSTR or KQL, with its field resolved and its query folded. */
export interface FullTextCall {
  /** The name of its definition. */
  readonly name: string;
  readonly source: Source;
  readonly field?: string;
  readonly query: { readonly type: DataType; readonly value: Value };
  readonly options?: ast.OptionMap;
}

/** Runs a Query DSL query, such as a request's `filter`. */
export function searchByDsl(_index: IndexView, _query: JsonObject, _context: SearchContext): Matches {
  throw unsupported('Query DSL');
}

export function searchFullText(_index: IndexView, _call: FullTextCall, _context: SearchContext): Matches {
  throw unsupported('full-text search');
}
