import { codeOf } from '../cursor.ts';
import type { Term, Terms } from './terms.ts';

/** The strings of digits from `low` to `high`, which are equally long. */
function between(terms: Terms, low: string, high: string): Term {
  if (low === '') return terms.empty;
  const [from, to, rest] = [codeOf(low), codeOf(high), low.length - 1];
  const starting = (first: number, last: number, tail: Term): Term =>
    first > last ? terms.nothing : terms.sequence([terms.range(first, last), tail]);
  if (from === to) return starting(from, to, between(terms, low.slice(1), high.slice(1)));
  const anyDigits = terms.repeat(terms.range(codeOf('0'), codeOf('9')), rest, rest);
  const isLowest = /^.0*$/.test(low);
  const isHighest = /^.9*$/.test(high);
  return terms.or([
    isLowest ? terms.nothing : starting(from, from, between(terms, low.slice(1), '9'.repeat(rest))),
    starting(isLowest ? from : from + 1, isHighest ? to : to - 1, anyDigits),
    isHighest ? terms.nothing : starting(to, to, between(terms, '0'.repeat(rest), high.slice(1))),
  ]);
}

/** `<1-20>`. Bounds that are written equally long ask for that length; others allow any number of leading zeros. */
export function intervalTerm(terms: Terms, first: string, second: string): Term {
  const [low, high] = [Number(first), Number(second)].sort((a, b) => a - b);
  const padded = (width: number, from: number, to: number): Term =>
    from > to ? terms.nothing : between(terms, String(from).padStart(width, '0'), String(to).padStart(width, '0'));
  if (first.length === second.length) return padded(first.length, low, high);
  const byWidth = [...String(high)].map((_, index) => padded(index + 1, low, Math.min(high, 10 ** (index + 1) - 1)));
  return terms.sequence([terms.repeat(terms.character(codeOf('0')), 0, Infinity), terms.or(byWidth)]);
}
