import { createContext, Script, type Context } from 'node:vm';
import { unsupported } from '../common/index.ts';

const MAX_PATTERN_DEPTH = 200;
const MAX_PATTERN_MILLIS = 5000;

export function checkPatternDepth(depth: number): void {
  if (depth > MAX_PATTERN_DEPTH) throw unsupported(`a pattern that nests more than ${MAX_PATTERN_DEPTH} deep`);
}

let sandbox: { script: Script; context: Context } | undefined;

/**
 * Runs work that matches regular expressions which can backtrack, and stops it if it takes too long. The timeout of
 * `vm` is the only way to interrupt a match. It starts a thread, so the work should be a page and not one value.
 */
export function withinPatternTime<T>(work: () => T, millis = MAX_PATTERN_MILLIS): T {
  const { script, context } = (sandbox ??= { script: new Script('work()'), context: createContext() });
  context.work = work;
  try {
    return script.runInContext(context, { timeout: millis }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
      throw unsupported(`a regular expression that takes more than ${millis} ms on one page of rows`);
    }
    // V8 compiles an expression at its first match, and keeps the ways back of a match on a stack of fixed size.
    if (error instanceof SyntaxError || error instanceof RangeError)
      throw unsupported('a regular expression this large');
    throw error;
  } finally {
    context.work = undefined;
  }
}
