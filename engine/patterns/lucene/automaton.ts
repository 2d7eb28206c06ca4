import { ElasticsearchError, unsupported } from '../../common/index.ts';
import { MAX_CODE_POINT, type Term, type Terms } from './terms.ts';

/** Whether a whole string fits a pattern. */
export interface Matcher {
  (text: string): boolean;
  /** Set if every string does. */
  readonly matchesAll?: boolean;
}

/** Lucene gives up on a pattern when the states of its automaton stand for this many places in it, in all. */
const MAX_EFFORT = 100_000;
const MAX_TRANSITIONS = 5_000_000;

export const TOO_COMPLEX = 'too_complex_to_determinize_exception';

/** The states that decide the outcome, whatever follows. */
const [NOTHING, ANYTHING] = [0, 1];

function* buildTable(
  terms: Terms,
  start: Term,
  borders: readonly number[],
): Generator<void, { states: Term[]; table: Int32Array }> {
  const states = [...new Set([terms.nothing, terms.anything, start])];
  const numbers = new Map(states.map((state, number) => [state, number]));
  const table: number[] = [];
  let effort = 0;
  for (const state of states) {
    effort += state.kind === 'or' ? state.terms.length : 1;
    if (effort >= MAX_EFFORT) throw new ElasticsearchError(400, TOO_COMPLEX, 'Pattern was too complex to determinize');
    for (const code of borders) {
      const next = terms.after(state, code);
      if (!numbers.has(next)) numbers.set(next, states.push(next) - 1);
      table.push(numbers.get(next) ?? NOTHING);
      if (table.length > MAX_TRANSITIONS) throw unsupported('a pattern this large');
      yield;
    }
  }
  return { states, table: Int32Array.from(table) };
}

function lastAtOrBelow(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A deterministic automaton whose states are the derivatives of the term. It reads each character once. */
export function* automatonOf(terms: Terms, start: Term): Generator<void, Matcher> {
  const borders = [...terms.borders].filter((code) => code <= MAX_CODE_POINT).sort((a, b) => a - b);
  const { states, table } = yield* buildTable(terms, start, borders);
  const accepts = states.map(({ nullable }) => nullable);
  const first = states.indexOf(start);
  const asciiColumns = Int32Array.from({ length: 128 }, (_, code) => lastAtOrBelow(borders, code));

  const matches = (text: string): boolean => {
    let state = first;
    for (let i = 0; i < text.length && state > ANYTHING; i++) {
      const code = text.codePointAt(i) ?? 0;
      if (code > 0xffff) i++;
      state = table[state * borders.length + (code < 128 ? asciiColumns[code] : lastAtOrBelow(borders, code))];
    }
    return accepts[state];
  };
  const matchesAll = accepts[first] && table.subarray(borders.length).every((state) => accepts[state]);
  return Object.assign(matches, { matchesAll });
}
