import { createHash } from 'node:crypto';
import { VERDICTS, type DifferenceKind, type Verdict } from '../../compare/index.ts';
import {
  emptySummary,
  OUTCOMES,
  type Basis,
  type Result,
  type Run,
  type Sides,
  type Summary,
} from '../../reports/index.ts';
import type { Counted } from '../journal/counts.ts';
import type { Entry } from '../journal/entry.ts';
import { parseRecord, resultOf } from '../journal/reader.ts';
import { Recent } from './recent.ts';

const MEGABYTE = 1024 * 1024;
const MAX_REASONS = 200;
const MAX_LABELS = 20;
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
  /** Of the latest senders. */
  readonly labels: readonly string[];
  readonly divergence?: string;
  /** These three are of the latest, and are empty if rotation has left no example. */
  readonly id: string;
  readonly html: string;
  readonly line: string;
}

export interface ReasonCount {
  readonly verdict: Verdict;
  readonly reason: string;
  readonly labels: readonly string[];
  readonly count: number;
}

interface Example {
  readonly line: string;
  readonly labels: readonly string[];
}

/** Counts everything, and keeps examples within fixed bounds. What it is given need not be in the order of time. */
export class Tally {
  readonly summary: Summary = emptySummary();
  readonly coverage: Record<Basis, number> = { whole: 0, sample: 0 };
  readonly groups = new Recent<Group>(64 * MEGABYTE, ({ html, line }) => html.length + line.length + GROUP_OVERHEAD);
  readonly reasons = new Recent<ReasonCount>(MAX_REASONS);
  private readonly examples = Object.fromEntries(
    VERDICTS.map((verdict) => [
      verdict,
      new Recent<Example>((verdict === 'mismatch' ? 16 : 2) * MEGABYTE, ({ line }) => line.length),
    ]),
  );
  private sides: Sides = { primary: { name: 'the primary' }, shadow: { name: 'the shadow' } };

  /** True for the first mismatch of its shape. */
  add({ id, counted, sides, html = '', ...entry }: Entry): boolean {
    const line = entry.shortLine ?? entry.line;
    const examples = this.examples[counted.verdict];
    examples.set(id, { line, labels: withLabel(examples.get(id)?.labels, counted.label) });
    if (sides.primary.version !== undefined || this.sides.primary.version === undefined) this.sides = sides;
    return this.count(counted, { id, html, line });
  }

  count(counted: Counted, example?: Pick<Group, 'id' | 'html' | 'line'>): boolean {
    const { count, from, to, verdict, reason, label, shape, kinds = [], divergence } = counted;
    this.summary[verdict] += count;
    if (OUTCOMES[verdict] !== 'skipped') this.coverage[counted.basis ?? 'whole'] += count;
    if (shape === undefined) {
      if (!reason) return false;
      const key = `${verdict} ${reason}`;
      const earlier = this.reasons.get(key);
      const labels = withLabel(earlier?.labels, label);
      this.reasons.set(key, { verdict, reason, labels, count: (earlier?.count ?? 0) + count });
      return false;
    }
    const key = createHash('sha256').update(`${verdict} ${shape}`).digest('hex').slice(0, 12);
    const blank = { key, verdict, shape, count: 0, kinds: [], labels: [], id: '', html: '', line: '' };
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

  /** By default, of the sides that the latest record names. */
  run(sides = this.sides): Run {
    return {
      command: 'proxy',
      ...sides,
      results: this.results(),
      summary: { ...this.summary },
      coverage: { ...this.coverage },
    };
  }

  /** One for each distinct request that is still remembered: its gravest. Each shape of mismatch has one. */
  private results(): Result[] {
    const mildestFirst: Verdict[] = ['skipped', 'unsupported', 'undetermined', 'match', 'known', 'mismatch'];
    const groups = this.groups.values().filter(({ line }) => line !== '');
    const results = mildestFirst
      .flatMap((verdict) => [...groups.filter((it) => it.verdict === verdict), ...this.examples[verdict].values()])
      .flatMap(resultOfExample);
    return [...new Map(results.map((result) => [result.id, result])).values()];
  }
}

function resultOfExample({ line, labels }: Example): Result[] {
  try {
    return [{ ...resultOf(parseRecord(line)), labels: labels.length > 0 ? labels : undefined }];
  } catch {
    // A line from a journal that JSON.parse takes and the exact parser does not. It is counted all the same.
    return [];
  }
}

function withLabel(labels: readonly string[] = [], label: string | undefined): readonly string[] {
  return label === undefined || labels.includes(label) ? labels : [...labels, label].slice(-MAX_LABELS);
}
