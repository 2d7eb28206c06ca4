import { illegalArgument } from '../../common/index.ts';
import { requireBody } from '../body.ts';
import { ACKNOWLEDGED, durationOf, otherParams, pathParam, route, type Call, type Reply } from '../call.ts';
import { AsyncQuery } from '../query/async-queries.ts';
import { presentationOf, resultReply, type Presentation } from '../query/presentation.ts';
import { readQueryBody } from '../query/request.ts';
import type { QueryBody } from '../query/exchange.ts';
import { runInTurns } from '../query/run.ts';
import type { FinishedQuery } from '../query/exchange.ts';

const PARAMS = ['delimiter', 'drop_null_columns', 'allow_partial_results'];
const DEFAULT_WAIT_MILLIS = 1000;
const DEFAULT_KEEP_ALIVE_MILLIS = 5 * 24 * 3_600_000;

function bodyOf(call: Call, isAsync: boolean): QueryBody {
  const body = readQueryBody(requireBody(call, 'request body or source parameter'), call.dialect, isAsync);
  const unknown = otherParams(call, PARAMS).map((name) => `[${name}]`);
  if (unknown.length === 0) return body;
  throw illegalArgument(
    `request [${call.path}] contains unrecognized parameter${unknown.length > 1 ? 's' : ''}: ${unknown.join(', ')}`,
  );
}

async function query(call: Call): Promise<Reply> {
  const body = bodyOf(call, false);
  return resultReply(presentationOf(call, body), await runInTurns(call, body, call.signal));
}

function withoutRows({ body }: AsyncQuery, partial: boolean): FinishedQuery {
  const result = {
    ok: true,
    columns: [],
    rows: [],
    warnings: [],
    partial,
    profile: [],
    documentsFound: 0,
    valuesLoaded: 0,
    patterns: [],
    shards: 0,
  } as const;
  return { body: { ...body, profile: false }, result, startMillis: Date.now(), tookNanos: 0 };
}

function stateReply(
  presentation: Presentation,
  submitted: AsyncQuery,
  finished: FinishedQuery | undefined,
): Promise<Reply> {
  return resultReply(presentation, finished ?? withoutRows(submitted, false), {
    id: submitted.id,
    isRunning: !finished,
  });
}

async function submit(call: Call): Promise<Reply> {
  const body = bodyOf(call, true);
  const presentation = presentationOf(call, body);
  const submitted = new AsyncQuery(body, (signal) => runInTurns(call, body, signal));
  submitted.expiresAt = Date.now() + (body.keepAliveMillis ?? DEFAULT_KEEP_ALIVE_MILLIS);
  const finished = await submitted.within(body.waitMillis ?? DEFAULT_WAIT_MILLIS);
  if (finished && !body.keepOnCompletion) return resultReply(presentation, finished, { isRunning: false });
  call.asyncQueries.keep(submitted);
  return stateReply(presentation, submitted, finished);
}

async function get(call: Call): Promise<Reply> {
  const duration = (name: string): number => durationOf(call.params.get(name) ?? '-1', name);
  const submitted = call.asyncQueries.get(pathParam(call, 'id'));
  if (duration('keep_alive') > 0) submitted.expiresAt = Date.now() + duration('keep_alive');
  return stateReply(presentationOf(call), submitted, await submitted.within(duration('wait_for_completion_timeout')));
}

async function stop(call: Call): Promise<Reply> {
  const submitted = call.asyncQueries.get(pathParam(call, 'id'));
  return stateReply(presentationOf(call), submitted, await submitted.stop(withoutRows(submitted, true)));
}

export const queryRoutes = [
  route('POST', '/_query', query),
  route('POST', '/_query/async', submit),
  route('GET', '/_query/async/{id}', get),
  route('POST', '/_query/async/{id}/stop', stop),
  route('DELETE', '/_query/async/{id}', (call) => {
    call.asyncQueries.delete(call.asyncQueries.get(pathParam(call, 'id')));
    return ACKNOWLEDGED;
  }),
];
