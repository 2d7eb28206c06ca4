import { unsupported } from '../common/index.ts';
import type { Value } from '../types/index.ts';

/** Reads one string. Gives a value for each capture of the command, in their order, or nothing if it does not match. */
export type Extractor = (text: string) => readonly Value[] | undefined;

export function dissectExtractor(_pattern: string, _appendSeparator: string): Extractor {
  throw unsupported('DISSECT');
}

export function grokExtractor(_pattern: string): Extractor {
  throw unsupported('GROK');
}
