import { isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import type { Exchange } from '../traffic/exchange.ts';
import { parametersOf, type WriteRoute } from '../traffic/route.ts';
import { formatOf, objectIn, textOf } from './body.ts';

export type DocumentAction = 'index' | 'create' | 'update' | 'delete';

/** A change that the primary made to one document. */
export interface DocumentWrite {
  readonly action: DocumentAction;
  /** As the client named it: perhaps an alias or a data stream. */
  readonly target: string;
  /** Where it went. */
  readonly index: string;
  readonly id: string;
  readonly seqNo: number;
  readonly version: string;
  /** JSON on one line: the document, or the body of an update. Empty for a deletion. */
  readonly body: string;
  /** Its routing and ingest pipeline, if the client named any. */
  readonly options: JsonObject;
}

interface Attempt {
  readonly action: DocumentAction;
  readonly metadata: JsonObject;
  readonly body: string;
}

type DocumentExchange = Exchange<Extract<WriteRoute, { kind: 'documents' }>>;

/** The writes that took effect. Those that the primary rejected, or found nothing to do for, are left out. */
export function acknowledgedWrites({ route, path, request, response }: DocumentExchange): DocumentWrite[] {
  if (formatOf(response) !== 'json' || (route.api !== 'delete' && formatOf(request) !== 'json')) {
    throw new Incomparable('only writes in JSON can be mirrored');
  }
  const body = objectIn(textOf(response));
  const parameters = parametersOf(path);
  const attempts = route.api === 'bulk' ? bulkAttempts(textOf(request)) : [singleAttempt(route.api, textOf(request))];
  const outcomes = route.api === 'bulk' ? bulkOutcomes(body) : [body];
  if (outcomes.length !== attempts.length) throw new Incomparable('the response does not list every write');

  return attempts.flatMap(({ action, metadata, body }, position): DocumentWrite[] => {
    const outcome = outcomes[position];
    if (!isJsonObject(outcome) || outcome.error || outcome.failure_store === 'used') return [];
    const { _index: index, _id: id, _seq_no: seqNo, _version: version, result } = outcome;
    if (typeof index !== 'string' || typeof id !== 'string' || typeof result !== 'string') {
      throw new Incomparable('the response does not say what became of a write');
    }
    if (result === 'noop' || result === 'not_found') return [];
    const option = (name: string): Json | undefined => metadata[name] ?? parameters.get(name) ?? undefined;
    return [
      {
        // A data stream takes nothing but `create`, also where the client left the id to the primary.
        action: action === 'index' && index.startsWith('.ds-') && result === 'created' ? 'create' : action,
        target: String(metadata._index ?? route.target),
        index,
        id,
        seqNo: Number(String(seqNo)),
        version: String(version),
        body,
        options: { routing: option('routing'), pipeline: option('pipeline') },
      },
    ];
  });
}

function singleAttempt(action: DocumentAction, text: string): Attempt {
  // JSON has line breaks only between its tokens.
  return { action, metadata: {}, body: action === 'delete' ? '' : text.replace(/[\r\n]/g, ' ') };
}

function bulkAttempts(text: string): Attempt[] {
  const lines = text.split('\n');
  const attempts: Attempt[] = [];
  for (let line = 0; line < lines.length; line++) {
    if (lines[line].trim() === '') continue;
    const [action, metadata] = Object.entries(objectIn(lines[line]) ?? {})[0] ?? [];
    if (!isJsonObject(metadata)) throw new Incomparable('a bulk request cannot be read');
    attempts.push({ action: action as DocumentAction, metadata, body: action === 'delete' ? '' : lines[++line] });
  }
  return attempts;
}

function bulkOutcomes(body: JsonObject | undefined): (Json | undefined)[] {
  const items: readonly Json[] = Array.isArray(body?.items) ? body.items : [];
  return items.map((item) => (isJsonObject(item) ? Object.values(item)[0] : undefined));
}
