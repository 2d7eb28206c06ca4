// A match cannot pause. So that a slow one stops no other client, a query that takes turns gives up on its page, has
// the page's matches made on another thread, and starts again with them at hand.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ElasticsearchError, Restart, type Budget, type Tenant } from '../common/index.ts';
import { patternTime, patternTooLarge, runFor, withinPatternTime } from './limits.ts';

export type Match = Pick<RegExpExecArray, 0 | 'index' | 'groups'>;

/** By the source of the expression, and then by the text. */
type KnownMatches = Map<string, Map<string, readonly Match[]>>;
type WantedMatches = Map<RegExp, Set<string>>;

const TURN_MILLIS = 50;
const TURN_MILLIS_PER_ROW = 0.05;
const MAX_THREADS = 16;
const THREAD_HEAP_MB = 256;

/**
 * The first match, or the one after `previous`. After an empty match Java moves on by one UTF-16 unit, also into the
 * middle of a character, which the next match then breaks in two. Its text is sent to the thread: it may use no import.
 */
function searchOn(regexp: RegExp, text: string, previous?: Match): Match | null {
  const at = previous ? previous.index + previous[0].length : 0;
  const wasEmpty = previous?.[0] === '';
  regexp.lastIndex = wasEmpty ? at + 1 : at;
  const splits = wasEmpty && (text.codePointAt(at) ?? 0) > 0xffff;
  return regexp.exec(splits ? `${text.slice(0, at)}\ufffd${text.slice(at + 1)}` : text);
}

const THREAD = `
  const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const searchOn = ${searchOn.toString()};
  const matchesOf = (regexp, text) => {
    const matches = [];
    for (let match; (match = searchOn(regexp, text, match)); ) {
      matches.push({ 0: match[0], index: match.index, groups: match.groups });
      if (!regexp.global) break;
    }
    return matches;
  };
  parentPort.postMessage(workerData.map(([regexp, texts]) => texts.map((text) => matchesOf(regexp, text))));`;

const knownTo = new WeakMap<Tenant, KnownMatches>();
/** Set while `matchPage` runs. With `wanted`, no match is made: each is only noted. */
let page: { readonly known?: KnownMatches; readonly wanted?: WantedMatches } = {};
let threads = 0;

/** The match of this ordinal in a text, which comes after `previous`. To be called inside `matchPage`. */
export function findMatch(regexp: RegExp, text: string, ordinal = 0, previous?: Match): Match | null {
  const { known, wanted } = page;
  const matches = known?.get(regexp.source)?.get(text);
  if (matches) return matches[ordinal] ?? null;
  if (!wanted) return searchOn(regexp, text, previous);
  wanted.set(regexp, (wanted.get(regexp) ?? new Set<string>()).add(text));
  return null;
}

/** Runs work that calls `findMatch` for so many rows. Throws a Restart if the query takes turns and this is slow. */
export function matchPage<T>(budget: Budget, rows: number, work: () => T): T {
  const { tenant } = budget;
  if (!tenant) return withinPatternTime(budget, work);
  try {
    page = { known: knownTo.get(tenant) };
    const done = runFor(Math.ceil(TURN_MILLIS + rows * TURN_MILLIS_PER_ROW), work);
    if (done) return done.result;
    const wanted: WantedMatches = new Map();
    page = { ...page, wanted };
    const result = withinPatternTime(budget, work);
    if (wanted.size === 0) return result;
    const known: KnownMatches = page.known ?? new Map();
    knownTo.set(tenant, known);
    throw new Restart((signal) => learn(known, wanted, budget, signal));
  } finally {
    page = {};
  }
}

/** Returns early if the signal is aborted. */
async function learn(known: KnownMatches, wanted: WantedMatches, budget: Budget, signal?: AbortSignal): Promise<void> {
  const tasks = [...wanted].map(([regexp, texts]) => [regexp, [...texts]] as const);
  const results = await onThread(tasks, budget, signal);
  results?.forEach((matches, task) => {
    const [{ source }, texts] = tasks[task];
    const byText = known.get(source) ?? new Map<string, readonly Match[]>();
    known.set(source, byText);
    texts.forEach((text, i) => byText.set(text, matches[i]));
  });
}

async function onThread(workerData: unknown, budget: Budget, signal?: AbortSignal): Promise<Match[][][] | undefined> {
  if (threads === MAX_THREADS) {
    const reason = `[${MAX_THREADS}] queries wait for slow regular expressions already`;
    throw new ElasticsearchError(429, 'es_rejected_execution_exception', reason);
  }
  const { millis, exceeded } = patternTime(budget);
  const timeout = AbortSignal.timeout(millis);
  const resourceLimits = { maxOldGenerationSizeMb: THREAD_HEAP_MB };
  const thread = new Worker(THREAD, { eval: true, execArgv: [], workerData, resourceLimits });
  threads++;
  try {
    const [results] = await once(thread, 'message', { signal: AbortSignal.any([timeout, signal ?? timeout]) });
    return results as Match[][][];
  } catch {
    if (signal?.aborted) return undefined;
    throw timeout.aborted ? exceeded() : patternTooLarge();
  } finally {
    threads--;
    void thread.on('error', () => {}).terminate();
  }
}
