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

export function notCompared(error: unknown): Comparison {
  if (error instanceof Incomparable) return { verdict: error.verdict, differences: [], reason: error.message };
  const message = error instanceof Error ? error.message : String(error);
  const [, target, cause] = /^no response from (\S+): (.*)/s.exec(message) ?? [];
  return skipped(target ? `no response from [${target}]: ${cause}` : `the shadow failed [${message}]`);
}
