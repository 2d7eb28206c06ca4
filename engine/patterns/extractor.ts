import type { Value } from '../types/index.ts';

/** Reads one string. Gives a value for each capture of the command, in their order, or nothing if it does not match. */
export type Extractor = (text: string) => readonly Value[] | undefined;
