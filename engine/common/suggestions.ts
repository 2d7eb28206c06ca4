import { distance } from 'fastest-levenshtein';

/** Names that are at least half the same as `name`, the nearest first; ties keep their order. */
export function similarNames(name: string, candidates: readonly string[]): string[] {
  return candidates
    .map((candidate) => ({
      candidate,
      likeness: 1 - distance(name, candidate) / Math.max(name.length, candidate.length),
    }))
    .filter(({ likeness }) => likeness >= 0.5)
    .sort((a, b) => b.likeness - a.likeness)
    .map(({ candidate }) => candidate);
}

export function didYouMean(names: readonly string[], verb = 'mean'): string {
  if (names.length === 0) return '';
  return `, did you ${verb} ${names.length > 1 ? 'any of ' : ''}[${names.join(', ')}]?`;
}

/** Equally near columns are suggested in the order in which a Java hash set, made for that many, holds them. */
export function inHashOrder(names: readonly string[]): string[] {
  let buckets = 1;
  while (buckets * 0.75 < names.length) buckets *= 2;
  const bucketOf = (name: string): number => {
    let hash = 0;
    for (let i = 0; i < name.length; i++) hash = (Math.imul(hash, 31) + name.charCodeAt(i)) | 0;
    return (hash ^ (hash >>> 16)) & (buckets - 1);
  };
  return names.toSorted((a, b) => bucketOf(a) - bucketOf(b));
}
