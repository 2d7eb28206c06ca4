import { parsingError } from '../common/index.ts';
import type * as tree from './tree.ts';

export type End = 'head' | 'tail';

interface Cut {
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

/** Gives which of a number of matches, in ascending order, are returned. */
export function windowOf(
  pipes: readonly tree.Pipe[],
  { size, resultPosition }: { readonly size: number; readonly resultPosition: End },
): (matches: number) => [start: number, end: number] {
  const written = pipes.map(cutOf);
  // `size` cuts before the pipes do, at the same end as the first of them.
  const cuts = [{ end: written[0]?.end ?? resultPosition, count: size }, ...written];
  return (matches) => {
    let [start, stop] = [0, matches];
    for (const { end, count } of cuts) {
      if (end === 'head') stop = Math.min(stop, start + count);
      else start = Math.max(start, stop - count);
    }
    return [start, stop];
  };
}
