import { createHash } from 'node:crypto';
import { VERDICTS, type DifferenceKind, type Verdict } from '../../compare/index.ts';
import { emptySummary, type Result, type Summary } from '../../reports/index.ts';
import type { Entry } from '../journal/entry.ts';
import { parseRecord, resultOf } from '../journal/reader.ts';
import { Recent } from './recent.ts';

const MEGABYTE = 1024 * 1024;
const MAX_REASONS = 200;
const GROUP_OVERHEAD = 4096;

/** The mismatches, or the known divergences, of queries that have one shape. */
export interface Group {
  readonly key: string;
  readonly verdict: Verdict;
  readonly shape: string;
  readonly count: number;
  readonly kinds: readonly DifferenceKind[];
  readonly firstSeen: string;
  readonly lastSeen: string;
  /** These three are of the latest. */
  readonly id: string;
  readonly divergence?: string;
  readonly html: string;
}

export interface ReasonCount {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly count: number;
}

/** Counts everything, and keeps examples within fixed bounds. */
export class Tally {
  readonly summary: Summary = emptySummary();
  readonly groups = new Recent<Group>(16 * MEGABYTE, ({ html }) => html.length + GROUP_OVERHEAD);
  readonly reasons = new Recent<ReasonCount>(MAX_REASONS);
  private readonly examples = Object.fromEntries(
    VERDICTS.map((verdict) => [
      verdict,
      new Recent<string>((verdict === 'mismatch' ? 16 : 2) * MEGABYTE, (line) => line.length),
    ]),
  );

  /** True for the first mismatch of its shape. */
  add(entry: Entry): boolean {
    const { id, verdict, reason, divergence, shape, time, html } = entry;
    this.summary[verdict]++;
    this.examples[verdict].set(id, entry.shortLine ?? entry.line);
    if (html === undefined) {
      const key = `${verdict} ${reason}`;
      if (reason) this.reasons.set(key, { verdict, reason, count: (this.reasons.get(key)?.count ?? 0) + 1 });
      return false;
    }
    const key = createHash('sha256').update(`${verdict} ${shape}`).digest('hex').slice(0, 12);
    const { count = 0, kinds = [], firstSeen = time } = this.groups.get(key) ?? {};
    const allKinds = [...new Set([...kinds, ...entry.kinds])];
    const latest = { id, divergence, html, lastSeen: time };
    this.groups.set(key, { key, verdict, shape, count: count + 1, kinds: allKinds, firstSeen, ...latest });
    return verdict === 'mismatch' && count === 0;
  }

  /** One for each distinct request that is still remembered: its gravest. */
  results(): Result[] {
    const mildestFirst: Verdict[] = ['skipped', 'unsupported', 'undetermined', 'match', 'known', 'mismatch'];
    const results = mildestFirst.flatMap((verdict) =>
      this.examples[verdict].values().map((line) => resultOf(parseRecord(line))),
    );
    return [...new Map(results.map((result) => [result.id, result])).values()];
  }
}
