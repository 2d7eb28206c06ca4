import { constants } from 'node:buffer';
import { ElasticsearchError, parseJson, stringifyJson, tooLarge, type Json, type JsonObject } from '../common/index.ts';
import { standInVersion, type Dialect } from '../dialect/index.ts';
import { errorJson, filterJson } from '../store/index.ts';
import { listParam, type Call, type Reply } from './call.ts';
import { contentTypeOf, mediaOfFormat, mediaOfHeader, type Media } from './media.ts';
import type { RestResponse } from './message.ts';
import { printYaml } from './yaml.ts';

/** What a request says about the form of its response. */
type Wishes = Pick<Call, 'method' | 'params' | 'headers'>;

export function responseOf(reply: Reply, wishes: Wishes): RestResponse {
  const { status = 200 } = reply;
  const media = objectMediaOf(wishes);
  const headers = { 'x-elastic-product': 'Elasticsearch', 'content-type': contentTypeOf(media), ...reply.headers };
  if (wishes.method === 'HEAD') return { status, headers, body: '' };
  if ('body' in reply) return { status, headers, body: reply.body };
  const paths = listParam(wishes, 'filter_path');
  const isPretty = (wishes.params.get('pretty') ?? 'false') !== 'false';
  const isYaml = media.format === 'yaml';
  const print = (json: Json): string => (isYaml ? printYaml(json) : isPretty ? prettyJson(json) : stringifyJson(json));
  if (!reply.items) return { status, headers, body: print(filtered(reply.json, paths)) };
  const isPlain = paths.length === 0 && !isYaml && !isPretty;
  const head = filtered(reply.json, paths) as JsonObject;
  const printBatch = (batch: string | Buffer): (string | Buffer)[] => {
    const { items } = filtered({ items: parseJson(`[${batch.toString()}]`) }, paths) as JsonObject;
    if (items === undefined) return [];
    const [, text] = aroundItems(print({ items }), isYaml);
    return [typeof batch === 'string' ? text : Buffer.from(text)];
  };
  const batches = isPlain ? reply.items : reply.items.flatMap(printBatch);
  if (batches.length === 0) return { status, headers, body: print(head) };
  const [opening, , closing] = aroundItems(print({ ...head, items: [0] }), isYaml);
  const pieces = [...batches.flatMap((batch, i) => [i === 0 ? opening : isYaml ? '' : ',', batch]), closing];
  if (pieces.every((piece) => typeof piece === 'string'))
    return { status, headers, body: pieces.reduce((a, b) => a + b) };
  const body = Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece)));
  return { status, headers, body };
}

/** Cuts the text of an object whose last member, and only array, is `items`: before the items, and after them. */
function aroundItems(text: string, isYaml: boolean): [string, string, string] {
  const start = isYaml ? text.indexOf('items:\n') + 'items:\n'.length : text.indexOf('[') + 1;
  const end = isYaml ? text.length : text.slice(0, text.lastIndexOf(']')).trimEnd().length;
  return [text.slice(0, start), text.slice(start, end), text.slice(end)];
}

/** JSON or YAML: what is asked for, or else what was sent. */
function objectMediaOf({ params, headers }: Wishes): Media {
  const candidates = [
    mediaOfFormat(params.get('format') ?? ''),
    mediaOfHeader(headers.accept),
    mediaOfHeader(headers['content-type']),
  ];
  return (
    candidates.find((media) => media?.format === 'json' || media?.format === 'yaml') ?? {
      format: 'json',
      parameters: new Map(),
    }
  );
}

function filtered(json: Json, patterns: readonly string[]): Json {
  const excludes = patterns.filter((pattern) => pattern.startsWith('-')).map((pattern) => pattern.slice(1));
  return filterJson(
    json,
    patterns.filter((pattern) => !pattern.startsWith('-')),
    excludes,
  );
}

function prettyJson(json: Json): string {
  return `${stringifyJson(json, 2).replace(/^( *"(?:[^"\\]|\\.)*"):/gm, '$1 :')}\n`;
}

/** A fault of the engine's own becomes a 500. */
function asElasticsearchError(error: unknown): ElasticsearchError {
  if (error instanceof ElasticsearchError) return error;
  if (error instanceof Error && /^Invalid string length|^Cannot create a string longer/.test(error.message))
    return tooLarge('request', 'the response', constants.MAX_STRING_LENGTH + 1, constants.MAX_STRING_LENGTH);
  return new ElasticsearchError(500, 'engine_exception', error instanceof Error ? error.message : stringifyJson(error));
}

export function errorBody(error: ElasticsearchError): JsonObject {
  const { caused_by: _cause, ...rootCause }: JsonObject = errorJson(error);
  return { error: { root_cause: [rootCause], ...errorJson(error) }, status: error.status };
}

export function errorReply(thrown: unknown): Reply {
  const error = asElasticsearchError(thrown);
  return { status: error.status, json: errorBody(error) };
}

export function bodyTooLarge(maxBytes: number): ElasticsearchError {
  return new ElasticsearchError(
    413,
    'content_too_long_exception',
    `The request body is larger than the limit of [${maxBytes}] bytes`,
  );
}

/** Latin-1 stands as it is; all else that a header cannot hold is percent-encoded. */
export function warningHeader(text: string, dialect: Dialect): string {
  const escaped = text
    .replace(/["\\]/g, '\\$&')
    .replace(/%|[^\t -~\x80-\xff]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
  return `299 Elasticsearch-${standInVersion(dialect)}-unknown "${escaped}"`;
}
