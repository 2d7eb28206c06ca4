import type { RequestListener, ServerResponse } from 'node:http';
import { countOutcomes, formatReport, OUTCOMES } from '../../reports/index.ts';
import { refusalOf } from './access.ts';
import { metricsOf } from './metrics.ts';
import { diffHtml, PAGE_FILES } from './page/files.ts';
import { pageStateOf } from './page/state.ts';
import type { Status } from './status.ts';
import type { Tally } from './tally.ts';

export interface AdminView {
  readonly tally: Tally;
  readonly token?: string;
  /** The journal from which mismatches can be exported. */
  readonly journal?: string;
  /** Resolves when the tally has what the journal held at the start. */
  readonly caughtUp: Promise<void>;
  status(): Status;
  /** Undefined if the primary answers. */
  primaryProblem(): Promise<string | undefined>;
}

interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly body: string;
  readonly headers?: Readonly<Record<string, string>>;
}

const HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
};

const TOP_REASONS = 20;

const REPORT_TYPES = new Map([
  ['/report.json', 'application/json'],
  ['/report.html', 'text/html; charset=utf-8'],
  ['/report.md', 'text/markdown; charset=utf-8'],
  ['/junit.xml', 'application/xml'],
  ['/annotations.txt', 'text/plain; charset=utf-8'],
]);

const REFUSALS = {
  401: 'give the admin token, as a bearer token or as the password',
  403: 'without an admin token, this port answers only to localhost and loopback addresses',
};

export function adminRoutes(view: AdminView): RequestListener {
  const metrics = metricsOf(() => view.status());

  async function reply(path: string): Promise<Reply> {
    await view.caughtUp;
    const type = REPORT_TYPES.get(path);
    if (type) {
      const { primary, shadow } = view.status();
      // The HTML report is one file, and brings its own policy.
      const headers = { 'content-security-policy': "frame-ancestors 'none'" };
      return { type, headers, body: formatReport(view.tally.run({ primary, shadow }, view.journal), path.slice(1)) };
    }
    if (path === '/summary') return json(view.status().summary);
    if (path === '/coverage') return json(coverageOf(view.tally));
    if (path === '/metrics') return { type: metrics.contentType, body: await metrics.metrics() };
    if (path === '/state') return json(pageStateOf(view.status(), view.tally));
    const key = /^\/diff\/(.*)/.exec(path)?.[1] ?? '';
    const group = view.tally.groups.get(key) ?? view.tally.reasons.get(key);
    if (group) return { type: 'text/html; charset=utf-8', body: diffHtml(group, view.status(), view.journal) };
    return (
      PAGE_FILES.get(path) ??
      json({ error: 'there is /, /summary, /coverage, /report.html, /report.json, /metrics, /health and /ready' }, 404)
    );
  }

  return (request, response) => {
    const path = (request.url ?? '/').split('?')[0];
    // A load balancer has no token, and learns nothing of anyone's data here.
    if (path === '/health') return send(response, health(view.status()));
    if (path === '/ready') return void readiness(view).then((answer) => send(response, answer));
    const refusal = refusalOf(request, view.token);
    if (refusal === 401) response.setHeader('www-authenticate', 'Basic realm="esql-parity"');
    if (refusal) return send(response, json({ error: REFUSALS[refusal] }, refusal));
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      return send(response.setHeader('allow', 'GET, HEAD'), json({ error: 'the admin port only reads' }, 405));
    }
    reply(path).then(
      (answer) => send(response, answer),
      (error: Error) => send(response, json({ error: error.message }, 500)),
    );
  };
}

function coverageOf({ summary, coverage, reasons }: Tally): object {
  const commonest = reasons
    .values()
    .filter(({ verdict }) => OUTCOMES[verdict] === 'skipped')
    .sort((first, second) => second.count - first.count)
    .slice(0, TOP_REASONS);
  const notJudged = countOutcomes(summary).skipped;
  return {
    total: coverage.whole + coverage.sample + notJudged,
    ...coverage,
    notJudged,
    reasons: commonest.map(({ verdict, reason, count }) => ({ verdict, reason, count })),
  };
}

function health({ isStopping, queued }: Status): Reply {
  return json({ status: isStopping ? 'draining' : 'ok', queued }, isStopping ? 503 : 200);
}

async function readiness(view: AdminView): Promise<Reply> {
  if (view.status().isStopping) return json({ status: 'draining' }, 503);
  const reason = await view.primaryProblem();
  return reason === undefined ? json({ status: 'ready' }) : json({ status: 'unready', reason }, 503);
}

function json(value: object, status?: number): Reply {
  return { status, type: 'application/json', body: `${JSON.stringify(value)}\n` };
}

function send(response: ServerResponse, { status = 200, type, body, headers }: Reply): void {
  response.writeHead(status, { ...HEADERS, ...headers, 'content-type': type }).end(body);
}
