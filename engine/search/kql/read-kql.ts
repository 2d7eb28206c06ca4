import { NO_SOURCE, parsingError } from '../../common/index.ts';
import { TOO_DEEP } from '../parse-search-text.ts';
import { parse } from './kql.generated.js';
import type { Kql } from './tree.ts';

/** For a check of the text: its error has the place, which Elasticsearch's lacks. Null is the empty query. */
export function readKql(text: string): Kql | null {
  try {
    return parse(text, { hasValueLists: true });
  } catch (error) {
    if (error instanceof RangeError) throw parsingError(NO_SOURCE, TOO_DEEP);
    if (!(error instanceof SyntaxError)) throw error;
    const { start } = (error as SyntaxError & { location: { start: typeof NO_SOURCE } }).location;
    const found = /^(\w+|.)/su.exec(text.slice(start.offset))?.[0] ?? '';
    const cause = found ? `unexpected [${found}]` : 'the query ends too early, as with an open bracket or quote';
    throw parsingError({ ...start, text: found }, `syntax error: ${cause}`);
  }
}
