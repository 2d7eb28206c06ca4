import type { FunctionDefinition } from '../definition.ts';
import { like, rlike } from './like.ts';
import { replace } from './replace.ts';

export const patternFamily: readonly FunctionDefinition[] = [like, rlike, replace];
