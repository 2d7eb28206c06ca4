import type { FunctionDefinition } from '../definition.ts';

export const multivalueFamily: readonly FunctionDefinition[] = [];
