import { parsingError } from '../common/index.ts';
import type * as tree from './tree.ts';

export type End = 'head' | 'tail';

export interface Cut {
  readonly end: End;
  readonly count: number;
}

export function cutOf({ source, name, args }: tree.Pipe): Cut {
  if (name !== 'head' && name !== 'tail') throw parsingError(source, `Pipe [${name}] is not supported`);
  if (args.length !== 1)
    throw parsingError(source, `Pipe [${name}] expects exactly one argument but found [${args.length}]`);
  const { text } = args[0].source;
  if (/^\d+$/.test(text) && Number(text) < 2 ** 31) return { end: name, count: Number(text) };
  throw parsingError(args[0].source, `Pipe [${name}] expects a positive integer but found [${text}]`);
}

export function windowOf(cuts: readonly Cut[], matches: number): [start: number, end: number] {
  let [start, stop] = [0, matches];
  for (const { end, count } of cuts) {
    if (end === 'head') stop = Math.min(stop, start + count);
    else start = Math.max(start, stop - count);
  }
  return [start, stop];
}
