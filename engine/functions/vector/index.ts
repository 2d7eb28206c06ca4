import type { FunctionDefinition } from '../definition.ts';
import { similarities } from './similarity.ts';
import { toDenseVector } from './to-dense-vector.ts';

export const vectorFamily: readonly FunctionDefinition[] = [toDenseVector, ...similarities];
