import { createContext, Script, type Context } from 'node:vm';
import { unsupported, type Budget, type ElasticsearchError } from '../common/index.ts';

const MAX_PATTERN_DEPTH = 200;
const MAX_PATTERN_LENGTH = 2 ** 21;
const MAX_PATTERN_MILLIS = 5000;

export const patternTooLarge = (): ElasticsearchError => unsupported('a regular expression this large');

export function checkPatternDepth(depth: number): void {
  if (depth > MAX_PATTERN_DEPTH) throw unsupported(`a pattern that nests more than ${MAX_PATTERN_DEPTH} deep`);
}

/** A pattern that a query computes is not bounded by the query's length. */
export function checkPatternLength({ length }: string): void {
  if (length > MAX_PATTERN_LENGTH) throw unsupported(`a pattern of more than ${MAX_PATTERN_LENGTH} characters`);
}

/** How long the patterns of one page may take, and the error for those that take longer. */
export function patternTime(budget: Budget): { millis: number; exceeded: () => ElasticsearchError } {
  const millis = Math.max(1, Math.ceil(Math.min(budget.millisLeft, MAX_PATTERN_MILLIS)));
  const exceeded = (): ElasticsearchError =>
    millis < MAX_PATTERN_MILLIS
      ? budget.timeout()
      : unsupported(`a regular expression that takes more than ${millis} ms on one page of rows`);
  return { millis, exceeded };
}

let sandbox: { script: Script; context: Context } | undefined;

/**
 * Gives nothing if the work had to be stopped. The timeout of `vm` is the only way to interrupt a match. It starts a
 * thread, so the work should be a page and not one value.
 */
export function runFor<T>(millis: number, work: () => T): { result: T } | undefined {
  const { script, context } = (sandbox ??= { script: new Script('work()'), context: createContext() });
  context.work = work;
  try {
    return { result: script.runInContext(context, { timeout: millis }) as T };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    // V8 compiles an expression at its first match, and keeps the ways back of a match on a stack of fixed size.
    throw error instanceof SyntaxError || error instanceof RangeError ? patternTooLarge() : error;
  } finally {
    context.work = undefined;
  }
}

/** Runs work that compiles or matches patterns, and fails the query if that takes too long. */
export function withinPatternTime<T>(budget: Budget, work: () => T): T {
  const { millis, exceeded } = patternTime(budget);
  const done = runFor(millis, work);
  if (!done) throw exceeded();
  return done.result;
}
