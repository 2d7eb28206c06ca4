import type { FunctionDefinition } from '../definition.ts';

export const spatialFamily: readonly FunctionDefinition[] = [];
