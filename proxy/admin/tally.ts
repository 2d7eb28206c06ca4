import { createHash } from 'node:crypto';
import { VERDICTS, type DifferenceKind, type SideName, type Verdict } from '../../compare/index.ts';
import {
  emptySummary,
  OUTCOMES,
  wrongSidesOf,
  type Basis,
  type Result,
  type Run,
  type Sides,
  type Summary,
  type Timing,
} from '../../reports/index.ts';
import type { Counted } from '../journal/counts.ts';
import type { Entry } from '../journal/entry.ts';
import { parseRecord, resultOf } from '../journal/reader.ts';
import { withCommands } from './commands.ts';
import { Recent } from './recent.ts';

const MEGABYTE = 1024 * 1024;
const MAX_REASONS = 200;
const MAX_LABELS = 20;
const GROUP_OVERHEAD = 4096;
const TIMED = { shapes: 2000, samples: 100 };

/** The mismatches, or the known divergences, of queries that have one shape. */
export interface Group {
  readonly key: string;
  readonly verdict: Verdict;
  readonly shape: string;
  readonly count: number;
  readonly kinds: readonly DifferenceKind[];
  readonly firstSeen: string;
  readonly lastSeen: string;
  /** Of the latest senders. */
  readonly labels: readonly string[];
  readonly divergence?: string;
  /** These two are of the latest, and are empty if rotation has left no example. */
  readonly id: string;
  readonly line: string;
}

export interface ReasonCount {
  readonly key: string;
  readonly verdict: Verdict;
  readonly reason: string;
  readonly labels: readonly string[];
  readonly count: number;
  readonly lastSeen: string;
  /** Of the latest, or empty. */
  readonly id: string;
  readonly line: string;
}

interface Example {
  /** The key of its group, if it has one. */
  readonly group: string;
  readonly count: number;
  readonly line: string;
  readonly labels: readonly string[];
}

/** Counts everything, and keeps examples within fixed bounds. What it is given need not be in the order of time. */
export class Tally {
  readonly summary: Summary = emptySummary();
  readonly coverage: Record<Basis, number> = { whole: 0, sample: 0 };
  readonly groups = new Recent<Group>(64 * MEGABYTE, ({ line }) => line.length + GROUP_OVERHEAD);
  readonly reasons = new Recent<ReasonCount>(MAX_REASONS);
  private readonly examples = Object.fromEntries(
    VERDICTS.map((verdict) => [
      verdict,
      new Recent<Example>((verdict === 'mismatch' ? 16 : 2) * MEGABYTE, ({ line }) => line.length),
    ]),
  );
  readonly wrongAnswers: Record<SideName, number> = { primary: 0, shadow: 0 };
  private readonly timings = new Recent<Timing>(TIMED.shapes);
  private sides: Sides = { primary: { name: 'the primary' }, shadow: { name: 'the shadow' } };

  /** True for the first mismatch of its shape. */
  add({ id, counted, sides, timing, ...entry }: Entry): boolean {
    const line = entry.shortLine ?? entry.line;
    const examples = this.examples[counted.verdict];
    const { count = 0, labels } = examples.get(id) ?? {};
    examples.set(id, {
      line,
      group: counted.shape === undefined ? '' : keyOf(counted.verdict, counted.shape),
      count: count + 1,
      labels: withLabel(labels, counted.label),
    });
    if (timing) {
      const pairs = [...(this.timings.get(timing.shape)?.pairs ?? []), ...timing.pairs].slice(-TIMED.samples);
      this.timings.set(timing.shape, { ...timing, pairs });
    }
    if (sides.primary.version !== undefined || this.sides.primary.version === undefined) this.sides = sides;
    return this.count(counted, { id, line });
  }

  count(counted: Counted, example?: Pick<Group, 'id' | 'line'>): boolean {
    const { count, from, to, verdict, reason, label, shape, kinds = [], divergence } = counted;
    this.summary[verdict] += count;
    if (OUTCOMES[verdict] !== 'skipped') this.coverage[counted.basis ?? 'whole'] += count;
    if (divergence !== undefined)
      for (const side of wrongSidesOf(counted, this.sides)) this.wrongAnswers[side] += count;
    if (shape === undefined) {
      if (!reason) return false;
      const key = keyOf(verdict, reason);
      const earlier = this.reasons.get(key);
      const labels = withLabel(earlier?.labels, label);
      const latest =
        earlier && (!example || to < earlier.lastSeen)
          ? earlier
          : { id: example?.id ?? '', line: example?.line ?? '', lastSeen: to };
      this.reasons.set(key, { ...latest, key, verdict, reason, labels, count: (earlier?.count ?? 0) + count });
      return false;
    }
    const key = keyOf(verdict, shape);
    const blank = { key, verdict, shape, count: 0, kinds: [], labels: [], id: '', line: '' };
    const group: Group = this.groups.get(key) ?? { ...blank, firstSeen: from, lastSeen: to };
    this.groups.set(key, {
      ...group,
      ...((to >= group.lastSeen || group.id === '') && { ...example, divergence }),
      count: group.count + count,
      kinds: [...new Set([...group.kinds, ...kinds])],
      labels: withLabel(group.labels, label),
      firstSeen: from < group.firstSeen ? from : group.firstSeen,
      lastSeen: to > group.lastSeen ? to : group.lastSeen,
    });
    return verdict === 'mismatch' && group.count === 0;
  }

  /** By default, of the sides that the latest record names. With a journal, results say how to replay and export them. */
  run(sides = this.sides, journal?: string): Run {
    const reasons = this.reasons.values().filter(({ verdict }) => OUTCOMES[verdict] === 'skipped');
    return {
      command: 'proxy',
      ...sides,
      results: this.results().map((result) => withCommands(result, sides, journal)),
      summary: { ...this.summary },
      coverage: { ...this.coverage },
      unjudged: reasons.map(({ verdict, reason, count }) => ({ verdict, reason, count })),
      wrongAnswers: { ...this.wrongAnswers },
      timings: this.timings.values(),
    };
  }

  /** One for each distinct request that is still remembered: its gravest. Each shape of mismatch has one. */
  private results(): Result[] {
    const mildestFirst: Verdict[] = ['skipped', 'unsupported', 'undetermined', 'match', 'known', 'mismatch'];
    const results = new Map<string, Result>();
    for (const verdict of mildestFirst) {
      const listed = new Map<string, number>();
      for (const example of this.examples[verdict].values()) {
        for (const result of resultOfExample(example)) {
          results.set(result.id, { ...result, requests: example.count });
          listed.set(example.group, (listed.get(example.group) ?? 0) + example.count);
        }
      }
      // The example of a shape also stands for those of its requests that are no longer remembered.
      for (const group of this.groups.values().filter((it) => it.verdict === verdict && it.line !== '')) {
        const known = results.get(group.id);
        const [result] = known?.verdict === verdict ? [known] : resultOfExample(group);
        const forgotten = Math.max(0, group.count - (listed.get(group.key) ?? 0));
        if (result) results.set(result.id, { ...result, requests: (result.requests ?? 0) + forgotten });
      }
    }
    return [...results.values()];
  }
}

function keyOf(verdict: Verdict, text: string): string {
  return createHash('sha256').update(`${verdict} ${text}`).digest('hex').slice(0, 12);
}

export function resultOfExample({ line, labels }: Pick<Example, 'line' | 'labels'>): Result[] {
  try {
    return [{ ...resultOf(parseRecord(line)), ...(labels.length > 0 && { labels }) }];
  } catch {
    // A line from a journal that JSON.parse takes and the exact parser does not. It is counted all the same.
    return [];
  }
}

function withLabel(labels: readonly string[] = [], label: string | undefined): readonly string[] {
  return label === undefined || labels.includes(label) ? labels : [...labels, label].slice(-MAX_LABELS);
}
