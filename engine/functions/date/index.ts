import type { FunctionDefinition, ScalarFunction } from '../definition.ts';
import { bucket } from './bucket.ts';
import { dateDiff, dateUnitCount } from './date-diff.ts';
import { dateTrunc } from './date-trunc.ts';
import { formatting } from './formatting.ts';
import { parts } from './parts.ts';

const now: ScalarFunction = {
  kind: 'scalar',
  name: 'now',
  description: 'The time at which the query started.',
  parameters: [],
  returns: 'datetime',
  precision: 'volatile',
  bind: (call) => ({ shape: 'row', run: () => call.now }),
};

export const dateFamily: readonly FunctionDefinition[] = [
  now,
  dateDiff,
  dateUnitCount,
  dateTrunc,
  bucket,
  ...parts,
  ...formatting,
];
