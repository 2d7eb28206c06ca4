import type { FunctionDefinition } from '../definition.ts';
import { changes } from './changes.ts';
import { overTime } from './over-time.ts';
import { timeFunctions } from './timestamp.ts';

export const timeSeriesFamily: readonly FunctionDefinition[] = [...changes, ...overTime, ...timeFunctions];
