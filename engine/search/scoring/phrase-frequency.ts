import type { Budget } from '../../common/index.ts';

/** Walks over the positions at which one word of a phrase stands in a document. */
class Cursor {
  private at = 0;

  constructor(
    private readonly positions: readonly number[],
    readonly offset: number,
  ) {}

  get position(): number {
    return this.positions[this.at];
  }

  /** Where the phrase would start, if this word were in its right place. */
  get start(): number {
    return this.position - this.offset;
  }

  advance(): boolean {
    return ++this.at < this.positions.length;
  }
}

function earliest(cursors: readonly Cursor[]): Cursor {
  return cursors.reduce((best, cursor) => (cursor.start < best.start ? cursor : best));
}

/** A word that the phrase repeats needs a position for each time. False if they run out. */
function separate(cursors: readonly Cursor[], moved: Cursor): boolean {
  for (let cursor = moved; ;) {
    const twin = cursors.find((other) => other !== cursor && other.position === cursor.position);
    if (!twin) return true;
    if (twin.offset > cursor.offset) cursor = twin;
    if (!cursor.advance()) return false;
  }
}

/**
 * Each match counts for less the more moves it needs. As in Lucene, matches are found in one greedy sweep, which always
 * moves the word that lags furthest behind.
 */
function sloppyFrequency(positions: readonly (readonly number[])[], slop: number, budget: Budget): number {
  const cursors: Cursor[] = [];
  for (const [offset, list] of positions.entries()) {
    budget.checkTime();
    cursors.push(new Cursor(list, offset));
    if (!separate(cursors, cursors[offset])) return 0;
  }
  const latestStart = (): number => cursors.reduce((latest, { start }) => Math.max(latest, start), -Infinity);
  let frequency = 0;
  for (let hasMore = true; hasMore;) {
    const lagging = earliest(cursors);
    const runnerUp = earliest(cursors.filter((cursor) => cursor !== lagging)).start;
    let moves = Infinity;
    do {
      budget.checkTime();
      moves = Math.min(moves, latestStart() - lagging.start);
      hasMore = lagging.advance() && separate(cursors, lagging);
    } while (hasMore && lagging.start <= runnerUp);
    if (moves <= slop) frequency = Math.fround(frequency + Math.fround(1 / (1 + moves)));
  }
  return frequency;
}

/** How often a phrase of two or more words occurs in a document, given the ascending positions of each word. */
export function phraseFrequency(positions: readonly (readonly number[])[], slop: number, budget: Budget): number {
  if (slop > 0) return sloppyFrequency(positions, slop, budget);
  budget.checkTime();
  const sets = positions.map((list) => new Set(list));
  return positions[0].filter((start) => sets.every((set, offset) => set.has(start + offset))).length;
}
