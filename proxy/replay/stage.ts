import { isDeepStrictEqual } from 'node:util';
import { loadIndex } from '../../spec-runner/index.ts';
import type { Target } from '../../targets/index.ts';
import { pathTo } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';
import type { RecordedIndex } from '../journal/record.ts';
import { recordedDataset } from '../journal/recorded-dataset.ts';

/** Puts the indices that a journal has kept into targets that this tool started, and that have no data besides. */
export class Stage {
  private shown: RecordedIndex[] = [];
  private readonly refused = new Set<RecordedIndex>();

  constructor(
    private readonly journal: string,
    private readonly targets: readonly Target[],
  ) {}

  /** Afterwards the targets hold these indices and no others. */
  async show(indices: readonly RecordedIndex[]): Promise<void> {
    const isAmong = (index: RecordedIndex, some: readonly RecordedIndex[]): boolean =>
      some.some((other) => isDeepStrictEqual(index, other));
    for (const index of this.shown.filter((it) => !isAmong(it, indices))) await this.remove(index);
    for (const index of indices.filter((it) => !isAmong(it, this.shown))) {
      this.shown.push(index);
      try {
        for (const target of this.targets) await this.load(target, index);
      } catch (error) {
        this.refused.add(index);
        await this.remove(index);
        throw new Incomparable(`[${index.name}] cannot be loaded: ${(error as Error).message}`);
      }
    }
  }

  /** For a query that may read any of the indices: one that cannot be loaded is left out. */
  async showWhatLoads(indices: readonly RecordedIndex[]): Promise<void> {
    const refusals = this.refused.size;
    try {
      await this.show(indices.filter((index) => !this.refused.has(index)));
    } catch (error) {
      if (this.refused.size === refusals) throw error;
      await this.showWhatLoads(indices);
    }
  }

  private async load(target: Target, index: RecordedIndex): Promise<void> {
    const [missing] = await loadIndex(target, recordedDataset(this.journal, index));
    if (missing) throw new Error(`${target.name} lacks the field type ${missing.type}`);
  }

  private async remove(index: RecordedIndex): Promise<void> {
    this.shown = this.shown.filter((it) => it !== index);
    for (const target of this.targets) await target.request({ method: 'DELETE', path: pathTo(index.name) });
  }
}
