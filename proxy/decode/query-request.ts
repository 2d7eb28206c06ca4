import { isJsonObject, type QueryRequest } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import type { Message } from '../traffic/exchange.ts';
import { objectIn, textOf } from './body.ts';

/** They change how or when an answer comes, but not what it is. */
const DELIVERY_OPTIONS = new Set([
  'accept_pragma_risks',
  'columnar',
  'include_ccs_metadata',
  'include_execution_metadata',
  'keep_alive',
  'keep_on_completion',
  'pragma',
  'profile',
  'version',
  'wait_for_completion_timeout',
]);

export interface SentQuery {
  readonly request: QueryRequest;
  readonly isColumnar: boolean;
  /** Members of the body that may change the answer, and that the shadow cannot be given. */
  readonly otherOptions: readonly string[];
}

export function readQueryRequest(message: Message, maxBytes?: number): SentQuery {
  const { query, params, filter, locale, ...others } = objectIn(textOf(message, maxBytes)) ?? {};
  if (typeof query !== 'string') throw new Incomparable('the request is not a JSON object with a query');
  const usable = {
    ...(Array.isArray(params) && { params }),
    ...(isJsonObject(filter) && { filter }),
    ...(typeof locale === 'string' && { locale }),
  };
  const otherOptions = Object.entries({ params, filter, locale, ...others })
    .filter(([name, value]) => value !== undefined && !Object.hasOwn(usable, name) && !DELIVERY_OPTIONS.has(name))
    .map(([name]) => name);
  return { request: { query, ...usable }, isColumnar: String(others.columnar) === 'true', otherOptions };
}
