// Elasticsearch computes scores in single precision, so each step is rounded here as well.
import type { TermIndex } from '../text/term-index.ts';

const { fround } = Math;
const K1 = fround(1.2);
const B = 0.75;

const EXACT_LENGTHS = 24;
const LENGTH_BITS = 4;

/** A document's length is kept in one byte: what exceeds 24 is cut to its four leading bits. */
function storedLength(length: number): number {
  if (length < EXACT_LENGTHS) return length;
  const excess = length - EXACT_LENGTHS;
  const dropped = Math.max(0, 32 - Math.clz32(excess) - LENGTH_BITS);
  return EXACT_LENGTHS + ((excess >> dropped) << dropped);
}

/** Scores the documents for a term or a phrase, given the number of documents that have each of its terms. */
export function bm25(
  index: TermIndex,
  documentFrequencies: readonly number[],
  boost: number,
): (document: number, frequency: number) => number {
  const rarity = (count: number): number => fround(Math.log(1 + (index.documentCount - count + 0.5) / (count + 0.5)));
  const idf = fround(documentFrequencies.reduce((sum, count) => sum + rarity(count), 0));
  const weight = fround(fround(boost * fround(1 + K1)) * idf);
  const averageLength = fround(index.averageLength);
  return (document, frequency) => {
    const length = index.indexing.hasNorms ? storedLength(index.lengths[document]) : 1;
    const norm = fround(K1 * fround(1 - B + fround(fround(B * length) / averageLength)));
    return fround(weight - fround(weight / fround(1 + fround(frequency * fround(1 / norm)))));
  };
}
