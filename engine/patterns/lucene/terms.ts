import { unsupported } from '../../common/index.ts';
import { checkPatternDepth } from '../limits.ts';

/** Code points, both ends included. */
export type Range = readonly [from: number, to: number];
export const MAX_CODE_POINT = 0x10ffff;

type Shape =
  | { readonly kind: 'empty' }
  | { readonly kind: 'range'; readonly range: Range }
  | { readonly kind: 'sequence'; readonly head: Term; readonly tail: Term }
  | { readonly kind: 'repeat'; readonly term: Term; readonly min: number; readonly max: number }
  | { readonly kind: 'or' | 'and'; readonly terms: readonly Term[] }
  | { readonly kind: 'not'; readonly term: Term };

/** A regular language. `nullable`: it holds the empty string. */
export type Term = Shape & { readonly id: number; readonly nullable: boolean; readonly depth: number };

/** The work on one derivative cannot pause, and can grow with the square of the pattern. */
const MAX_STEPS = 500_000;

/** Makes terms, each only once, so that equal ones are identical. */
export class Terms {
  private readonly known = new Map<string, Term>();
  private steps = 0;
  /** The code points at which some range starts or has just ended. */
  readonly borders = new Set([0]);

  readonly empty = this.intern('', { kind: 'empty' }, true, 0);
  readonly nothing = this.intern('|', { kind: 'or', terms: [] }, false, 0);
  readonly anyCharacter = this.range(0, MAX_CODE_POINT);
  readonly anything = this.repeat(this.anyCharacter, 0, Infinity);

  range(from: number, to: number): Term {
    this.borders.add(from).add(to + 1);
    return this.intern(`${from}-${to}`, { kind: 'range', range: [from, to] }, false, 0);
  }

  character(code: number, caseInsensitive = false): Term {
    const hasCases = caseInsensitive && code < 128 && /[a-z]/i.test(String.fromCharCode(code));
    return this.or((hasCases ? [code, code ^ 0x20] : [code]).map((each) => this.range(each, each)));
  }

  sequence(parts: readonly Term[]): Term {
    return parts.reduceRight((tail, head) => this.followedBy(head, tail), this.empty);
  }

  repeat(term: Term, min: number, max: number): Term {
    // To Lucene, no repetition at all of the empty language under a star is still nothing.
    if (term === this.nothing && max === Infinity) return term;
    if (max === 0) return this.empty;
    const least = term.nullable ? 0 : min;
    const shape = { kind: 'repeat', term, min: least, max } as const;
    return this.intern(`${term.id}{${least},${max}`, shape, least === 0, term.depth + 1);
  }

  or(choices: readonly Term[]): Term {
    const terms = choices.flatMap((term) => (term.kind === 'or' ? term.terms : [term]));
    if (terms.length === 0) return this.nothing;
    return terms.includes(this.anything) ? this.anything : this.combine('or', terms);
  }

  and(terms: readonly Term[]): Term {
    return terms.includes(this.nothing) ? this.nothing : this.combine('and', terms);
  }

  not(term: Term): Term {
    if (term === this.nothing) return this.anything;
    if (term === this.anything) return this.nothing;
    return this.intern(`~${term.id}`, { kind: 'not', term }, !term.nullable, term.depth + 1);
  }

  /** What may follow once `code` has been read: the term's derivative. */
  after(term: Term, code: number): Term {
    this.steps = 0;
    return this.or(this.waysAfter(term, code));
  }

  private waysAfter(term: Term, code: number): readonly Term[] {
    if (++this.steps > MAX_STEPS) throw unsupported('a pattern this large');
    switch (term.kind) {
      case 'empty':
        return [];
      case 'range':
        return term.range[0] <= code && code <= term.range[1] ? [this.empty] : [];
      case 'sequence':
        return this.waysThroughSequence(term, code);
      case 'repeat':
        return this.waysAfter(term.term, code).map((way) =>
          this.followedBy(way, this.repeat(term.term, Math.max(term.min - 1, 0), term.max - 1)),
        );
      case 'or':
        return term.terms.flatMap((choice) => this.waysAfter(choice, code));
      case 'and':
        return [this.and(term.terms.map((part) => this.or(this.waysAfter(part, code))))];
      case 'not':
        return [this.not(this.or(this.waysAfter(term.term, code)))];
    }
  }

  private waysThroughSequence(sequence: Term, code: number): Term[] {
    const ways: Term[] = [];
    let rest = sequence;
    while (rest.kind === 'sequence') {
      for (const way of this.waysAfter(rest.head, code)) ways.push(this.followedBy(way, rest.tail));
      if (!rest.head.nullable) return ways;
      rest = rest.tail;
    }
    return ways.concat(this.waysAfter(rest, code));
  }

  private followedBy(head: Term, tail: Term): Term {
    if (head === this.nothing || tail === this.nothing) return this.nothing;
    if (head === this.empty) return tail;
    if (tail === this.empty) return head;
    const depth = Math.max(head.depth + 1, tail.depth);
    return this.intern(
      `${head.id} ${tail.id}`,
      { kind: 'sequence', head, tail },
      head.nullable && tail.nullable,
      depth,
    );
  }

  private combine(kind: 'or' | 'and', given: readonly Term[]): Term {
    const terms = [...new Set(given)].sort((a, b) => a.id - b.id);
    if (terms.length === 1) return terms[0];
    const nullable = terms[kind === 'or' ? 'some' : 'every']((term) => term.nullable);
    const depth = terms.reduce((deepest, term) => Math.max(deepest, term.depth), 0) + 1;
    return this.intern(kind + terms.map(({ id }) => id).join(), { kind, terms }, nullable, depth);
  }

  private intern(key: string, shape: Shape, nullable: boolean, depth: number): Term {
    let term = this.known.get(key);
    if (!term) {
      checkPatternDepth(depth);
      this.known.set(key, (term = { ...shape, id: this.known.size, nullable, depth }));
    }
    return term;
  }
}
