import { skipped, type Comparison } from '../compare/index.ts';

/** Why a query cannot be compared. Details go in square brackets, which `--redact` empties. */
export class Incomparable extends Error {
  constructor(
    reason: string,
    readonly verdict: 'skipped' | 'unsupported' = 'skipped',
  ) {
    super(reason);
  }
}

/** The indices cannot be taken whole: they are too large or too busy, or do not show enough of themselves. */
export class NotWhole extends Incomparable {}

/** Two clusters hold other documents, perhaps only because a write has yet to reach one of them. */
export class Unequal extends NotWhole {}

/** The server turned the request away, or was too busy. Asking it again would be no kindness. */
export const REFUSALS: ReadonlySet<number> = new Set([401, 403, 408, 413, 429, 502, 503, 504]);

export function notCompared(error: unknown): Comparison {
  if (error instanceof Incomparable) return { verdict: error.verdict, differences: [], reason: error.message };
  const message = error instanceof Error ? error.message : String(error);
  const [, target, cause] = /^no response from (\S+): (.*)/s.exec(message) ?? [];
  return skipped(target ? `no response from [${target}]: ${cause}` : `the shadow failed [${message}]`);
}
