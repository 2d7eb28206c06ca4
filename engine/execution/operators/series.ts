import { blockOf, concatPages, Page, type Block, type ColumnId } from '../../columns/index.ts';
import { illegalArgument, unsupported, type Budget } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import {
  boundCall,
  compile,
  nudgeBlock,
  valueFingerprint,
  warnAt,
  type EvaluationContext,
} from '../../evaluation/index.ts';
import type { Sample, Samples } from '../../functions/index.ts';
import type { Aggregate, NodeOf } from '../../plan/index.ts';
import { NANOS_PER_MILLI, type Rounding } from '../../types/index.ts';
import { RANK } from '../hidden-columns.ts';
import { rowsThatAreTrue } from '../rows.ts';
import { gather, inPages, type Operator, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

const BYTES_PER_SLOT = 96;

/** The samples of one series within one bucket: from `first` up to `last` of its rows, which are in order of time. */
interface Slot {
  readonly rows: readonly number[];
  readonly first: number;
  readonly last: number;
  readonly edges?: { readonly start: number; readonly end: number };
}

function roundingOf({ bucket }: NodeOf<'series'>, context: EvaluationContext): Rounding | undefined {
  const kernel = bucket?.call.definition.bind(boundCall(bucket.call, context));
  return kernel?.shape === 'row' ? kernel.rounding : undefined;
}

/** A window also gives a series the later buckets that reach back to one of its samples, up to the last of any series. */
function slotsOf(
  dimensions: Block,
  times: Float64Array,
  rounding: Rounding | undefined,
  window: number,
  budget: Budget,
): Slot[] {
  const series = new Map<unknown, number[]>();
  for (let row = 0; row < times.length; row++)
    if (!series.get(dimensions.get(row))?.push(row)) series.set(dimensions.get(row), [row]);
  const latest = times.reduce((a, b) => Math.max(a, b));
  const slots: Slot[] = [];
  for (const rows of series.values()) {
    rows.sort((a, b) => times[a] - times[b]);
    if (!rounding) slots.push({ rows, first: 0, last: rows.length });
    const edgesAt = (time: number): Slot['edges'] => {
      const start = rounding?.round(BigInt(Math.floor(time)));
      return start === undefined ? undefined : { start: Number(start), end: Number(rounding?.next(start)) };
    };
    for (let edges = edgesAt(times[rows[0]]), last = 0; edges;) {
      const first = last;
      while (last < rows.length && times[rows[last]] < edges.end) last++;
      slots.push({ rows, first, last, edges });
      budget.hold(BYTES_PER_SLOT);
      const next = window > 0 && edges.end <= latest ? edgesAt(edges.end) : undefined;
      if (next && next.end - window <= times[rows[last - 1]]) edges = next;
      else edges = last < rows.length ? edgesAt(times[rows[last]]) : undefined;
    }
  }
  return slots;
}

function windowOf({ call }: Aggregate, context: EvaluationContext): number | undefined {
  const window = call.args.at(1)?.type === 'time_duration' ? boundCall(call, context).args[1].constant() : undefined;
  if (typeof window !== 'bigint') return undefined;
  if (window <= 0n) throw illegalArgument(`the window of [${call.source.text}] must be positive`);
  if (!dialectHas(context.dialect, 'ts_window_ends_with_bucket'))
    throw unsupported(`the window of [${call.source.text}] in this release`);
  return Number(window) / Number(NANOS_PER_MILLI);
}

/** A window ends where the bucket does. */
function inWindow(slot: Slot, window: number | undefined, times: Float64Array): Slot {
  const { rows, edges } = slot;
  if (window === undefined) return slot;
  if (!edges) throw unsupported('a window without a time bucket');
  if (window === edges.end - edges.start) return slot;
  const start = edges.end - window;
  let first = slot.last;
  while (first > 0 && times[rows[first - 1]] >= start) first--;
  return { rows: rows.slice(first, slot.last), first: 0, last: slot.last - first, edges: { start, end: edges.end } };
}

/** A sample outside the bucket counts if it lies in the very next one. */
function ofSamples(
  rule: (samples: Omit<Samples, 'type'>) => number | null,
  { rows, first, last, edges }: Slot,
  sampleAt: (row: number) => Sample | undefined,
  rounding?: Rounding,
): number | null {
  const samples = rows.slice(first, last).flatMap((row) => sampleAt(row) ?? []);
  if (samples.length === 0) return null;
  if (!edges || !rounding) return rule({ samples });
  const [from, to] = [
    Number(rounding.round(BigInt(Math.floor(edges.start) - 1))),
    Number(rounding.next(BigInt(edges.end))),
  ];
  const nearest = (start: number, step: number): Sample | undefined => {
    for (let at = start; at >= 0 && at < rows.length; at += step) {
      const sample = sampleAt(rows[at]);
      if (sample) return sample.time >= from && sample.time < to ? sample : undefined;
    }
    return undefined;
  };
  return rule({ samples, edges, before: nearest(first - 1, -1), after: nearest(last, 1) });
}

/** Gives one row for each time series and bucket. */
export function series(node: NodeOf<'series'>, run: Run): Operator {
  const { context, tracker } = run;
  const rounding = roundingOf(node, context);
  const edgy = rounding && node.aggregates.find(({ call }) => ['rate', 'increase'].includes(call.definition.name));
  if (edgy && !dialectHas(context.dialect, 'ts_rate_interpolates'))
    throw unsupported(`[${edgy.call.source.text}] at the edges of buckets in this release`);
  const windows = node.aggregates.map((aggregate) => windowOf(aggregate, context));

  const resultsOf = (
    { call, where, column }: Aggregate,
    page: Page,
    times: Float64Array,
    slots: readonly Slot[],
  ): Block => {
    const values = compile(call.args[0], context)(page);
    const passes = new Uint8Array(page.length).fill(where ? 0 : 1);
    if (where) for (const row of rowsThatAreTrue(compile(where, context)(page))) passes[row] = 1;
    const { overTime } = call.definition;
    if (typeof overTime === 'function') {
      const sampleAt = (row: number): Sample | undefined => {
        if (values.count(row) > 1) throw unsupported(`[${call.source.text}] of a multivalue`);
        return passes[row] && values.count(row) === 1
          ? { time: times[row], value: Number(values.get(row)) }
          : undefined;
      };
      tracker?.observed.set(column.id, { precision: 'float' });
      const results = blockOf(
        'double',
        slots.map((slot) => ofSamples((it) => overTime({ ...it, type: call.args[0].type }), slot, sampleAt, rounding)),
      );
      return context.nudge ? nudgeBlock(results, context.nudge, (slot) => 2 + (slot % 7)) : results;
    }
    const accumulator = call.definition.bind(boundCall(call, context), warnAt(call.source, context));
    slots.forEach(({ rows, first, last }, slot) => {
      const taken = Int32Array.from(rows.slice(first, last).filter((row) => passes[row]));
      accumulator.add([values.take(taken)], new Int32Array(taken.length).fill(slot), slots.length);
      context.budget.checkTime();
    });
    const results = accumulator.finish(slots.length);
    tracker?.observed.set(column.id, accumulator.certainty?.() ?? { precision: call.definition.precision ?? 'exact' });
    return results;
  };

  return function* (input) {
    const pages = yield* gather(input, run);
    if (pages.length === 0) return;
    const page = concatPages(pages);
    const unit = node.timestamp.type === 'date_nanos' ? Number(NANOS_PER_MILLI) : 1;
    const times = new Float64Array(page.length).map((_, row) => Number(page.block(node.timestamp.id).get(row)) / unit);
    const slots = slotsOf(
      page.block(node.dimensions.id),
      times,
      rounding,
      Math.max(0, ...windows.map(Number).filter(Boolean)),
      context.budget,
    );
    const lastRows = Int32Array.from(slots, ({ rows, last }) => rows[last - 1]);
    const blocks = new Map<ColumnId, Block>();
    for (const { id, name, type } of node.carried) {
      const printAt = (row: number): string => valueFingerprint(page.block(id).get(row));
      if (slots.some(({ rows, first, last }) => new Set(rows.slice(first, last).map(printAt)).size > 1))
        throw unsupported(`a grouping by [${name}], which changes within a time series,`);
      const starts = (): Block =>
        blockOf(
          type,
          slots.map(({ edges }) => BigInt(edges?.start ?? 0) * BigInt(unit)),
        );
      blocks.set(id, id === node.bucket?.column.id ? starts() : page.block(id).take(lastRows));
    }
    for (const [at, aggregate] of node.aggregates.entries()) {
      blocks.set(
        aggregate.column.id,
        resultsOf(
          aggregate,
          page,
          times,
          slots.map((slot) => inWindow(slot, windows[at], times)),
        ),
      );
      yield new Page(0);
    }
    if (tracker) blocks.set(RANK, oneRun(slots.length));
    yield* inPages(new Page(slots.length, blocks));
  };
}
