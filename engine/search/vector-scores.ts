// KNN, by measuring every vector. Elasticsearch approximates this with a graph, and often with quantised vectors.
import { illegalArgument, unsupported, type JsonObject } from '../common/index.ts';
import { flagOf, textOf, type IndexView } from '../store/index.ts';
import type { Matches } from './scoring/run-query.ts';

type Vector = readonly number[];

interface Similarity {
  measure(a: Vector, b: Vector): number;
  /** Turns a measure into a score, which is never negative and grows with nearness. */
  score(measure: number): number;
}

const dotProduct = (a: Vector, b: Vector): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
const fromCosine = (cosine: number): number => Math.max(0, (1 + cosine) / 2);

const SIMILARITIES: Readonly<Record<string, Similarity | undefined>> = {
  cosine: { measure: (a, b) => dotProduct(a, b) / Math.sqrt(dotProduct(a, a) * dotProduct(b, b)), score: fromCosine },
  dot_product: { measure: dotProduct, score: fromCosine },
  l2_norm: {
    measure: (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0)),
    score: (distance) => 1 / (1 + distance ** 2),
  },
  max_inner_product: { measure: dotProduct, score: (product) => (product < 0 ? 1 / (1 - product) : product + 1) },
};

function similarityOf(field: string, mapping: JsonObject, query: Vector): Similarity {
  const [name, elements] = [textOf(mapping.similarity ?? 'cosine'), textOf(mapping.element_type ?? 'float')];
  const similarity = SIMILARITIES[name];
  if (!similarity || elements === 'bit' || !flagOf(mapping.index, true)) {
    throw unsupported(`KNN on [${field}], which holds bits or is not indexed,`);
  }
  if (name === 'cosine' && dotProduct(query, query) === 0) {
    throw illegalArgument('The [cosine] similarity does not support vectors with zero magnitude.');
  }
  if (name !== 'dot_product' || elements !== 'byte') return similarity;
  return { ...similarity, score: (product) => 0.5 + product / (2 ** 15 * query.length) };
}

/** Matches each document whose vector is as similar as the option `similarity` demands. */
export function vectorScores(index: IndexView, field: string, query: Vector, options: JsonObject): Matches {
  const matches = { matched: new Uint8Array(index.length), scores: new Float64Array(index.length) };
  const mapping = index.fields.get(field)?.mapping;
  if (!mapping) return matches;
  const similarity = similarityOf(field, mapping, query);
  const least = options.similarity === undefined ? 0 : Math.fround(similarity.score(Number(options.similarity)));
  const vectors = index.column(field);
  for (let document = 0; document < index.length; document++) {
    const vector = vectors.list(document) as number[];
    if (vector.length === 0) continue;
    if (vector.length !== query.length) {
      throw illegalArgument(
        `The query vector has a different number of dimensions [${query.length}] than the document vectors [${vector.length}].`,
      );
    }
    const score = Math.fround(similarity.score(similarity.measure(query, vector)));
    if (!(score >= least)) continue;
    matches.matched[document] = 1;
    matches.scores[document] = Math.fround(score * Number(options.boost ?? 1));
  }
  return matches;
}
