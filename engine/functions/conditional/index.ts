import type { FunctionDefinition } from '../definition.ts';
import { caseFunction } from './case.ts';
import { clamps } from './clamp.ts';
import { coalesce } from './coalesce.ts';
import { extremes } from './extremes.ts';

export const conditionalFamily: readonly FunctionDefinition[] = [caseFunction, coalesce, ...extremes, ...clamps];
