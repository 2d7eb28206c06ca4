import { rootCertificates } from 'node:tls';
import { isJsonObject, standInVersion, stringifyJson, type RestRequest, type RestResponse } from '../engine/index.ts';
import { answerOf, failureOf, jsonBodyOf } from './answer-of.ts';
import type { Connection, Target } from './target.ts';

/** A query can have hundreds of warnings, each a header. */
const MAX_HEADER_BYTES = 16 * 1024 * 1024;
const DEFAULT_TIMEOUT_MS = 300_000;
/** `GET /` costs nothing, so a server that is silent for this long will not answer at all. */
const GREETING_TIMEOUT_MS = 30_000;

/** Connects, and asks the server for its version. */
export async function urlTarget(
  connection: Connection,
  name = connection.url,
  timeout = DEFAULT_TIMEOUT_MS,
): Promise<Target> {
  const { Pool } = await import('undici');
  const { origin, pathname } = new URL(connection.url);
  const pool = new Pool(origin, {
    maxHeaderSize: MAX_HEADER_BYTES,
    connect: connection.ca === undefined ? {} : { ca: [...rootCertificates, connection.ca] },
  });

  async function request({ method, path, headers, body }: RestRequest, patience = timeout): Promise<RestResponse> {
    try {
      const response = await pool.request({
        method,
        path: pathname.replace(/\/$/, '') + path,
        headers: {
          authorization: connection.authorization,
          ...connection.headers,
          ...(body !== undefined && { 'content-type': defaultContentType(path) }),
          ...headers,
        },
        body,
        headersTimeout: patience,
        bodyTimeout: patience,
      });
      const { warning, ...others } = response.headers as RestResponse['headers'];
      return {
        status: response.statusCode,
        headers: warning === undefined ? others : { ...others, warning: [warning].flat() },
        body: new Uint8Array(await response.body.arrayBuffer()),
      };
    } catch (error) {
      throw new Error(`no response from ${name}: ${describeNetworkError(error, patience)}`, { cause: error });
    }
  }

  try {
    const greet = (given: RestRequest): Promise<RestResponse> => request(given, Math.min(timeout, GREETING_TIMEOUT_MS));
    const root = await greet({ method: 'GET', path: '/' });
    return {
      name,
      kind: 'url',
      // `GET /` takes the `monitor` privilege, which a user who may only query lacks.
      ...(root.status === 403 ? { version: await versionByQuery(greet) } : identityOf(name, root)),
      url: connection.url,
      connection,
      request: (given) => request(given),
      query: async (query) => answerOf(await request({ method: 'POST', path: '/_query', body: stringifyJson(query) })),
      close: () => pool.destroy(),
    };
  } catch (error) {
    await pool.destroy();
    throw error;
  }
}

function defaultContentType(path: string): string {
  return /\/_bulk(\?|$)/.test(path) ? 'application/x-ndjson' : 'application/json';
}

function identityOf(name: string, root: RestResponse): Pick<Target, 'version' | 'isStandIn'> {
  if (root.status === 401) throw new CredentialsRefused(`${name} refused the connection: ${failureOf(root).reason}`);
  const body = jsonBodyOf(root);
  const version = body?.version;
  if (!isJsonObject(version) || typeof version.number !== 'string') {
    throw new Error(`${name} does not answer like Elasticsearch: GET / gave status ${root.status} and no version`);
  }
  // Serverless is always the latest, and says that it is 8.11.0.
  const number = version.build_flavor === 'serverless' ? standInVersion('9') : version.number;
  return { version: number, isStandIn: body?.cluster_name === 'esql-parity' };
}

/** It is in the answer, and signs the warning that a query without a LIMIT draws. */
async function versionByQuery(send: (request: RestRequest) => Promise<RestResponse>): Promise<string> {
  const response = await send({ method: 'POST', path: '/_query', body: '{"query":"SHOW INFO"}' });
  const answer = answerOf(response);
  const [shown] = answer.ok && answer.columns[0]?.name === 'version' ? (answer.rows[0] ?? []) : [];
  const signed = /Elasticsearch-(\S+)/.exec(String(response.headers.warning))?.[1];
  return /^\d+\.\d+\.\d+/.exec(signed ?? '')?.[0] ?? /^\d+\.\d+\.\d+/.exec(String(shown))?.[0] ?? 'unknown';
}

export class CredentialsRefused extends Error {}

function describeNetworkError(error: unknown, patience: number): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return 'the connection was refused';
  if (/^UND_ERR_(HEADERS|BODY)_TIMEOUT$/.test(code)) return `it was silent for ${patience / 1000} s`;
  if (code === 'ERR_SSL_WRONG_VERSION_NUMBER') return 'it does not speak TLS; try http://';
  if (code === 'UND_ERR_SOCKET' || code === 'ECONNRESET') return 'it closed the connection';
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) return `${message}; name its authority with --ca`;
  return message || code;
}
