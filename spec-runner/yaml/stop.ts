import type { Comparison } from '../../compare/index.ts';
import { lacking } from '../requirements.ts';
import { failed } from '../test-file.ts';

/** Ends a test before its last step. */
export class Stop extends Error {
  constructor(readonly comparison: Comparison) {
    super(comparison.reason ?? comparison.differences[0]?.message);
  }
}

export function malformed(problem: string): Stop {
  return new Stop(failed(`malformed test: ${problem}`));
}

export function unsupportedStep(reason: string): Stop {
  return new Stop(lacking(reason));
}
