import { isJsonObject, type JsonObject } from '../../engine/index.ts';
import type { Asked } from '../asked.ts';
import { Incomparable } from '../incomparable.ts';
import type { Sent } from '../traffic/exchange.ts';
import { objectIn, textOf } from './body.ts';

/** They change how or when an answer comes, or add to it what is not compared. */
const DELIVERY_OPTIONS = new Set([
  'accept_pragma_risks',
  'allow_partial_search_results',
  'allow_partial_sequence_results',
  'ccs_minimize_roundtrips',
  'columnar',
  'fetch_size',
  'fields',
  'include_ccs_metadata',
  'include_execution_metadata',
  'keep_alive',
  'keep_on_completion',
  'pragma',
  'profile',
  'project_routing',
  'version',
  'wait_for_completion_timeout',
]);

export interface SentQuery {
  readonly asked: Asked;
  readonly isColumnar: boolean;
  /** `project_routing`, which only the primary can follow. */
  readonly routing?: string;
  /** Members of the body that may change the answer, and that the shadow cannot be given. */
  readonly otherOptions: readonly string[];
}

export function readQueryRequest({ route, request: message }: Sent, maxBytes?: number): SentQuery {
  const body = objectIn(textOf(message, maxBytes)) ?? {};
  const { query, params, filter, locale, time_zone, project_routing } = body;
  const routing = typeof project_routing === 'string' ? project_routing : undefined;
  if (typeof query !== 'string') throw new Incomparable('the request is not a JSON object with a query');
  const request = {
    query,
    ...(Array.isArray(params) && { params }),
    ...(isJsonObject(filter) && { filter }),
    ...(typeof locale === 'string' && { locale }),
    ...(typeof time_zone === 'string' && { time_zone }),
  };
  const options: JsonObject = Object.fromEntries(
    Object.entries(body).filter(([name]) => !Object.hasOwn(request, name) && !DELIVERY_OPTIONS.has(name)),
  );
  return route.eqlIndex === undefined
    ? { asked: { request }, routing, isColumnar: String(body.columnar) === 'true', otherOptions: Object.keys(options) }
    : { asked: { request, eql: { index: route.eqlIndex, options } }, routing, isColumnar: false, otherOptions: [] };
}
