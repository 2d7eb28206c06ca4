import type { Block } from '../../columns/index.ts';
import type { Scalar } from '../../types/index.ts';

/** How a field's values become terms. */
export interface Indexing {
  terms(value: Scalar): readonly string[];
  /** How many positions lie unused between two values of a document. */
  readonly gap: number;
  /** Without frequencies, a term that a document repeats counts once. */
  readonly hasFrequencies: boolean;
  /** Without norms, the length of a document does not change its score. */
  readonly hasNorms: boolean;
}

/** Every occurrence of one term, by document and then by position. */
interface Postings {
  readonly documents: Int32Array;
  readonly positions: Int32Array;
}

/** The inverted index of one field. */
export class TermIndex {
  /** The number of terms in each document. */
  readonly lengths: Int32Array;
  /** How many documents have a term. */
  readonly documentCount: number;
  readonly averageLength: number;
  private readonly ordinals = new Map<string, number>();
  /** The occurrences of the term with ordinal i are those from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  private readonly all: Postings;

  constructor(
    block: Block,
    readonly indexing: Indexing,
  ) {
    this.lengths = new Int32Array(block.length);
    const { ordinals, positions } = this.readOccurrences(block);
    this.documentCount = this.lengths.reduce((count, length) => count + Math.sign(length), 0);
    this.averageLength = ordinals.length / this.documentCount;

    this.starts = new Int32Array(this.ordinals.size + 1);
    for (const ordinal of ordinals) this.starts[ordinal + 1]++;
    for (let i = 1; i < this.starts.length; i++) this.starts[i] += this.starts[i - 1];
    const nextSlots = this.starts.slice();
    this.all = { documents: new Int32Array(ordinals.length), positions: new Int32Array(ordinals.length) };
    for (let document = 0, occurrence = 0; document < block.length; document++) {
      for (const end = occurrence + this.lengths[document]; occurrence < end; occurrence++) {
        const slot = nextSlots[ordinals[occurrence]]++;
        this.all.documents[slot] = document;
        this.all.positions[slot] = positions[occurrence];
      }
    }
  }

  /** In no particular order. */
  terms(): string[] {
    return [...this.ordinals.keys()];
  }

  postings(term: string): Postings {
    const ordinal = this.ordinals.get(term);
    const [start, end] = ordinal === undefined ? [0, 0] : [this.starts[ordinal], this.starts[ordinal + 1]];
    return { documents: this.all.documents.subarray(start, end), positions: this.all.positions.subarray(start, end) };
  }

  /** How many documents have the term. */
  documentFrequency(term: string): number {
    const { documents } = this.postings(term);
    return documents.reduce((count, document, i) => count + Number(document !== documents[i - 1]), 0);
  }

  /** The terms of all documents, one after another. Fills in `lengths`. */
  private readOccurrences(block: Block): { ordinals: number[]; positions: number[] } {
    const ordinals: number[] = [];
    const positions: number[] = [];
    const lastDocuments: number[] = [];
    for (let document = 0; document < block.length; document++) {
      let position = 0;
      for (const value of block.list(document)) {
        for (const term of this.indexing.terms(value)) {
          const ordinal = this.ordinals.get(term) ?? this.ordinals.size;
          if (ordinal === this.ordinals.size) this.ordinals.set(term, ordinal);
          if (!this.indexing.hasFrequencies && lastDocuments[ordinal] === document) continue;
          lastDocuments[ordinal] = document;
          ordinals.push(ordinal);
          positions.push(position++);
          this.lengths[document]++;
        }
        position += this.indexing.gap;
      }
    }
    return { ordinals, positions };
  }
}

const built = new WeakMap<Block, TermIndex>();

/** A block belongs to one field of one snapshot of an index, so its terms are worked out once. */
export function termIndexOf(block: Block, indexing: Indexing): TermIndex {
  let index = built.get(block);
  if (!index) built.set(block, (index = new TermIndex(block, indexing)));
  return index;
}
