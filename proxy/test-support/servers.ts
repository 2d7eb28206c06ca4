import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import http, { type IncomingMessage, type RequestListener } from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { Engine, parseJson, stringifyJson, type EngineOptions } from '../../engine/index.ts';
import { temporaryFolder } from '../../test-support/index.ts';
import { listen, type Address } from '../traffic/server.ts';

/** A server on loopback, for the current test. */
export async function serve(handle: RequestListener, tls?: Address['tls']) {
  const server = await listen({ host: '127.0.0.1', port: 0, tls }, handle);
  onTestFinished(() => server.close(0));
  return server.url;
}

export async function serveEngine(options?: EngineOptions) {
  const server = await new Engine(options).listen({ port: 0 });
  onTestFinished(() => server.close());
  return server.url;
}

interface SendOptions extends https.RequestOptions {
  body?: string | Buffer;
}

/** A request and its response, with nothing added or decoded. */
export async function send(url: string, { body, ...options }: SendOptions = {}) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = (url.startsWith('https') ? https : http).request(url, options, resolve);
    request.maxHeadersCount = 0;
    request.on('error', reject).end(body);
  });
  const { statusCode, statusMessage, headers, rawHeaders } = response;
  return { status: statusCode!, statusMessage, headers, rawHeaders, body: await buffer(response) };
}

export interface Reply {
  status: number;
  warnings: string[];
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  json: any;
}

/** Stands in front of a server, and lets `alter` change its answers to queries. `seen` has every request. */
export async function altering(url: string, alter: (reply: Reply) => void | Promise<void>) {
  const seen: IncomingMessage[] = [];
  const front = await serve(async (request, response) => {
    seen.push(request);
    const { method, headers } = request;
    const options = { method, headers: { ...headers, 'accept-encoding': 'identity' }, body: await buffer(request) };
    const answer = await send(url + request.url, options);
    if (!/^\/_query$|_eql/.test(request.url!))
      return response.writeHead(answer.status, answer.rawHeaders).end(answer.body);
    const warnings = answer.rawHeaders.filter((_, at) => answer.rawHeaders[at - 1]?.toLowerCase() === 'warning');
    const reply = { status: answer.status, warnings, json: parseJson(answer.body.toString()) };
    await alter(reply);
    response.writeHead(reply.status, { 'content-type': 'application/json', warning: reply.warnings });
    response.end(stringifyJson(reply.json));
  });
  return { url: front, seen };
}

/** A self-signed certificate for 127.0.0.1. */
export function certificate() {
  const folder = temporaryFolder();
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const subject = '-subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 ${subject}`.split(' ');
  execFileSync('openssl', [...words, '-out', certFile, '-keyout', keyFile], { stdio: 'ignore' });
  return { certFile, keyFile, cert: readFileSync(certFile, 'utf8'), key: readFileSync(keyFile, 'utf8') };
}
