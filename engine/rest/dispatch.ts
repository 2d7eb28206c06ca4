import { gunzipSync, inflateSync } from 'node:zlib';
import { ElasticsearchError, illegalArgument, unsupported, UNSUPPORTED_BY_ENGINE } from '../common/index.ts';
import { withWayRound } from '../store/index.ts';
import type { Reply } from './call.ts';
import type { Cluster } from './cluster.ts';
import { mediaOfHeader, refuseBinaryJson } from './media.ts';
import { bodyBytes, bodyText, type RestRequest, type RestResponse } from './message.ts';
import { bodyTooLarge, errorReply, responseOf } from './response.ts';
import { Router } from './router.ts';
import { namesOtherApi, ROUTES } from './routes/index.ts';
import { yamlToJson } from './yaml.ts';

const router = new Router(ROUTES);

/** A failure is a response, never a rejection. */
export async function dispatch(cluster: Cluster, request: RestRequest): Promise<RestResponse> {
  const [path, search = ''] = request.path.split(/\?(.*)/s);
  const params = new Map(new URLSearchParams(search.replaceAll(';', '&')));
  const wishes = { method: request.method, headers: request.headers ?? {}, params };
  cluster.checkpoint.keep();
  try {
    return responseOf(await replyTo(cluster, request, path, params), wishes);
  } catch (error) {
    params.delete('filter_path');
    return responseOf(errorReply(withStubAdvice(error, request.method, path)), wishes);
  }
}

/** What a query lacks is named in reports, where a stub is no way round. */
function withStubAdvice(error: unknown, method: string, path: string): unknown {
  if (!(error instanceof ElasticsearchError) || error.type !== UNSUPPORTED_BY_ENGINE || /\/_(query|eql)\b/.test(path))
    return error;
  return withWayRound(error, `Answer it yourself with engine.stub('${method} ${path}', ...) or serve --stubs FILE`);
}

async function replyTo(
  cluster: Cluster,
  request: RestRequest,
  path: string,
  params: Map<string, string>,
): Promise<Reply> {
  const { method, headers = {}, signal } = request;
  const segments = path.split('/').filter(Boolean).map(decodeSegment);
  for (const stub of cluster.stubs.matching(method, segments)) {
    const reply = await stub(
      { method, path, headers },
      params,
      bodyText(decompressed(request, cluster.limits.bodyBytes)),
    );
    if (reply) return reply;
  }
  const routing = router.find(segments);
  const route = routing?.routes.find(({ methods }) => methods.includes(method));
  const call = `uri [${request.path}] and method [${method}]`;
  const takesApiForIndex = routing?.params.some(([name, value]) => name === 'index' && namesOtherApi([value]));
  if (takesApiForIndex || (!route && namesOtherApi(segments))) throw unsupported(`[${method} ${path}]`);
  if (!routing) return { status: 400, json: { error: `no handler found for ${call}` } };
  if (!route) {
    const allowed = routing.routes.flatMap(({ methods }) => methods);
    const error = `Incorrect HTTP method for ${call}, allowed: [${allowed.join(', ')}]`;
    return { status: 405, headers: { allow: allowed.join(',') }, json: { error, status: 405 } };
  }
  const given = decompressed(request, cluster.limits.bodyBytes);
  const contentType = given.length === 0 ? undefined : headers['content-type'];
  const media = mediaOfHeader(contentType ?? 'application/json');
  refuseBinaryJson(media);
  if (media?.format !== 'json' && media?.format !== 'yaml') {
    return {
      status: 406,
      json: {
        error: `Content-Type header [${contentType}] is not supported`,
        status: 406,
      },
    };
  }
  for (const [name, value] of routing.params) params.set(name, value);
  const body = media.format === 'yaml' ? await yamlToJson(bodyText(given)) : given;
  let text: string | undefined;
  let bytes: Buffer | undefined;
  return route.handle({
    ...cluster,
    method,
    path,
    params,
    headers,
    signal,
    get body() {
      return (text ??= bodyText(body));
    },
    get bodyBytes() {
      return (bytes ??= bodyBytes(body));
    },
  });
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw illegalArgument(`invalid escape sequence in [${segment}]`);
  }
}

function decompressed({ body = '', headers }: RestRequest, maxBytes: number): string | Uint8Array {
  if (Buffer.byteLength(body) > maxBytes) throw bodyTooLarge(maxBytes);
  const encoding = headers?.['content-encoding']?.toLowerCase();
  if (body.length === 0 || (encoding !== 'gzip' && encoding !== 'deflate')) return body;
  try {
    return (encoding === 'gzip' ? gunzipSync : inflateSync)(body, { maxOutputLength: maxBytes });
  } catch (error) {
    if (error instanceof RangeError) throw bodyTooLarge(maxBytes);
    throw new ElasticsearchError(
      400,
      'decompression_exception',
      `The body is not ${encoding}: ${(error as Error).message}`,
    );
  }
}
