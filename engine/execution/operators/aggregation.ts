import type { Aggregate, Expansion } from '../../plan/index.ts';
import { blockOf, constantBlock, Page, type Block, type ColumnId } from '../../columns/index.ts';
import { EXACT, Lease } from '../../common/index.ts';
import { boundCall, compile, nudgeBlock, valueFingerprint, warnAt, type Evaluator } from '../../evaluation/index.ts';
import type { Accumulator } from '../../functions/index.ts';
import type { Value } from '../../types/index.ts';
import { Groups, type Membership } from '../grouping/groups.ts';
import { pick, rowsThatAreTrue } from '../rows.ts';
import type { Run } from '../run.ts';

const BYTES_PER_STATE = 32;

interface Running {
  readonly aggregate: Aggregate;
  readonly accumulator: Accumulator;
  readonly inputs: readonly Evaluator[];
  readonly where?: Evaluator;
}

function start(aggregate: Aggregate, { context }: Run): Running {
  const { call, where } = aggregate;
  const inputs = call.args.slice(0, call.definition.inputs ?? 1).map((input) => compile(input, context));
  return {
    aggregate,
    accumulator: call.definition.bind(boundCall(call, context), warnAt(call.source, context)),
    // COUNT() counts rows.
    inputs: inputs.length > 0 ? inputs : [(page) => constantBlock('integer', 1, page.length)],
    where: where && compile(where, context),
  };
}

/** The groups and the aggregates of one STATS, as rows are added. */
export class Aggregation {
  private readonly groups: Groups;
  private readonly running: readonly Running[];
  private heldBytes = 0;
  /** The value behind each text that stands for a whole key. */
  private readonly wholeKeys = new Map<Value, Value>();

  constructor(
    private readonly keys: readonly Expansion[],
    aggregates: readonly Aggregate[],
    private readonly run: Run,
  ) {
    this.groups = new Groups(
      keys.map(({ input, isWhole }) => (isWhole ? 'keyword' : input.type)),
      run.context.budget,
    );
    this.running = aggregates.map((aggregate) => start(aggregate, run));
  }

  add(page: Page): Membership {
    const membership = this.groups.assign(
      this.keys.map(({ input, isWhole }) =>
        isWhole ? this.packed(page.block(input.id), input.id) : page.block(input.id),
      ),
      page.length,
    );
    const { count, bytes } = this.groups;
    const total = bytes + count * this.running.length * BYTES_PER_STATE;
    this.run.context.budget.hold(total - this.heldBytes);
    this.heldBytes = total;

    for (const { aggregate, accumulator, inputs, where } of this.running) {
      let { groups, rows } = membership;
      const copies = new Lease(this.run.context.budget);
      if (where) {
        const condition = where(page);
        const passing = rowsThatAreTrue(rows ? condition.take(rows, copies) : condition);
        [groups, rows] = [pick(groups, passing), rows ? pick(rows, passing) : passing];
      }
      const blocks = inputs.map((input) => (rows ? input(page).take(rows, copies) : input(page)));
      if (aggregate.call.definition.keepsValues) this.run.context.budget.hold(blocks[0].bytes);
      accumulator.add(blocks, groups, count);
      copies.release();
    }
    return membership;
  }

  /** One row for each group. */
  finish(): Page {
    const blocks = new Map<ColumnId, Block>(
      this.groups.keyBlocks().map((block, key) => [this.keys[key].output.id, this.unpacked(block, this.keys[key])]),
    );
    for (const running of this.running) blocks.set(running.aggregate.column.id, this.resultOf(running));
    return new Page(this.groups.count, blocks);
  }

  private packed(block: Block, id: ColumnId): Block {
    const texts = Array.from({ length: block.length }, (_, row) => `${id} ${valueFingerprint(block.get(row))}`);
    texts.forEach((text, row) => this.wholeKeys.set(text, block.get(row)));
    return blockOf('keyword', texts);
  }

  private unpacked(block: Block, { isWhole, output }: Expansion): Block {
    const valueAt = (_: unknown, group: number): Value => this.wholeKeys.get(block.get(group)) ?? null;
    return isWhole ? blockOf(output.type, Array.from({ length: block.length }, valueAt)) : block;
  }

  private resultOf({ aggregate, accumulator }: Running): Block {
    const { tracker, context } = this.run;
    const block = accumulator.finish(this.groups.count);
    if (!tracker) return block;
    const { precision, valueOrder } = aggregate.call.definition;
    const certainty = accumulator.certainty?.() ?? {
      precision: precision ?? EXACT.precision,
      isSet: valueOrder === 'freed',
    };
    tracker.observed.set(aggregate.column.id, {
      ...certainty,
      isSet: certainty.isSet && block.offsets !== undefined,
    });
    if (!context.nudge || certainty.precision !== 'float') return block;
    // Each result moves by its own amount, so that two that are equal by luck come apart.
    return nudgeBlock(
      block,
      context.nudge,
      (group) => 2 + ((group + aggregate.column.id) % 7),
      certainty.absoluteError,
    );
  }
}
