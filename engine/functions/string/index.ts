import type { FunctionDefinition } from '../definition.ts';

export const stringFamily: readonly FunctionDefinition[] = [];
