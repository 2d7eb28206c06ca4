import { describeDivergence, type KnownBug, type SideName } from '../../compare/index.ts';
import { isJsonObject, stringifyJson, type QueryRequest } from '../../engine/index.ts';
import { jsonBodyOf, type Target } from '../../targets/index.ts';
import { SIDES, type Answers, type Arena } from '../arena/arena.ts';
import type { Contradiction } from '../oracles/contradiction.ts';
import { serverFailureOf } from '../oracles/examine.ts';

/** What a maintainer asks for besides the reproduction. */
export interface Background {
  /** Such as `default, 1a2b3c, Lucene 9.12.2`. */
  readonly builds: Partial<Record<SideName, string>>;
  readonly stackTraces: Partial<Record<SideName, string>>;
  /** The known divergence that explains a side's answer. */
  readonly known?: KnownBug & { readonly side: SideName };
}

/** Call it while the arena holds the data. `mayAsk` is false where the server must not get the query again. */
export async function backgroundOf(
  arena: Arena,
  found: { readonly request: QueryRequest; readonly answers: Answers; readonly contradiction?: Contradiction },
  mayAsk: boolean,
): Promise<Background> {
  const { request, answers, contradiction } = found;
  const builds: Background['builds'] = {};
  const stackTraces: Background['stackTraces'] = {};
  let known: Background['known'];
  for (const side of SIDES.filter((it) => !arena[it].engine)) {
    let id = arena.divergenceOf(request, side, answers[side], answers.reference);
    if (contradiction?.side === side) {
      const { query, parts, filter, answer, others, right } = contradiction;
      for (const [at, text] of [query, ...parts].entries()) {
        id ??= arena.divergenceOf({ query: text, filter }, side, [answer, ...others][at], right[at]);
      }
    }
    const bug = id === undefined ? undefined : describeDivergence(id);
    known ??= bug && { ...bug, side };
    if (!mayAsk) continue;
    builds[side] = await buildOf(arena[side]);
    if (serverFailureOf(answers[side])) stackTraces[side] = await stackTraceOf(arena[side], request, answers[side].ok);
  }
  return { builds, stackTraces, known };
}

async function buildOf(target: Target): Promise<string | undefined> {
  const root = await target.request({ method: 'GET', path: '/' }).then(jsonBodyOf, () => undefined);
  if (!isJsonObject(root?.version)) return undefined;
  const { build_flavor: flavor, build_hash: hash, build_date: date, lucene_version: lucene } = root.version;
  return [flavor, hash, date, lucene && `Lucene ${String(lucene)}`].filter(Boolean).join(', ') || undefined;
}

/** A partial result carries no trace, so that query is made to fail as a whole. */
async function stackTraceOf(target: Target, request: QueryRequest, isPartial: boolean): Promise<string | undefined> {
  const path = `/_query?error_trace=true${isPartial ? '&allow_partial_results=false' : ''}`;
  const body = await target
    .request({ method: 'POST', path, body: stringifyJson(request) })
    .then(jsonBodyOf, () => undefined);
  return isJsonObject(body?.error) && typeof body.error.stack_trace === 'string' ? body.error.stack_trace : undefined;
}
