import { parseJson, type Json } from '../common/index.ts';
import { Router } from './router.ts';

export interface StubRequest {
  readonly method: string;
  /** Without the query string. */
  readonly path: string;
  /** Those of the query string, and each `{name}` of the route. */
  readonly params: Readonly<Record<string, string>>;
  readonly headers: Readonly<Record<string, string>>;
  readonly text: string;
  /** The text as a value, if it is JSON. */
  readonly body: unknown;
}

export interface StubReply {
  /** 200 by default. */
  readonly status?: number;
  /** A string is sent as plain text, anything else as JSON. */
  readonly body?: unknown;
}

/** A function that gives nothing leaves the request to earlier stubs, and then to the engine. */
export type Stub = StubReply | ((request: StubRequest) => StubReply | void | Promise<StubReply | void>);

type Reply = { status: number } & ({ json: Json } | { headers: Record<string, string>; body: string });

interface StubRoute {
  readonly method: string;
  readonly paths: readonly string[];
}

type Answerer = (
  request: Pick<StubRequest, 'method' | 'path' | 'headers'>,
  params: ReadonlyMap<string, string>,
  text: string,
) => Promise<Reply | undefined>;

function jsonIn(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

function replyOf(name: string, reply: StubReply): Reply {
  const { status = 200, body = {}, ...others } = reply ?? { null: true };
  if (Object.keys(others).length > 0 || !Number.isInteger(status) || status < 200 || status > 599)
    throw new TypeError(`the stub for [${name}] must give only a [status] from 200 to 599 and a [body]`);
  if (typeof body !== 'string') return { status, json: body as Json };
  return { status, headers: { 'content-type': 'text/plain; charset=UTF-8' }, body };
}

/** The user's own answers to routes. */
export class Stubs {
  constructor(private entries: readonly { name: string; router: Router<StubRoute>; stub: Stub }[] = []) {}

  add(name: string, stub: Stub): void {
    const [, method, path] = /^(GET|HEAD|POST|PUT|DELETE) (\/[^\s?]*)$/.exec(name) ?? [];
    if (!path) throw new TypeError(`a route is a method and a path, such as [POST /{index}/_open], and not [${name}]`);
    if (typeof stub !== 'function') replyOf(name, stub);
    this.entries = [{ name, router: new Router([{ method, paths: [path] }]), stub }, ...this.entries];
  }

  copy(): Stubs {
    return new Stubs(this.entries);
  }

  /** The latest first. */
  matching(method: string, segments: readonly string[]): Answerer[] {
    return this.entries.flatMap(({ name, router, stub }): Answerer[] => {
      const routing = router.find(segments);
      if (routing?.routes[0].method !== method) return [];
      return [
        async (request, query, text) => {
          const params = Object.fromEntries([...query, ...routing.params]);
          const reply =
            typeof stub === 'function' ? await stub({ ...request, params, text, body: jsonIn(text) }) : stub;
          return reply === undefined ? undefined : replyOf(name, reply);
        },
      ];
    });
  }
}
