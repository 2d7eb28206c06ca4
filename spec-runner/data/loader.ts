import type { Target } from '../../targets/index.ts';
import { Capabilities, FULL_DISTRIBUTION } from '../requirements.ts';
import { call, Refused } from './call.ts';
import type { Data, Dataset, EnrichPolicy } from './dataset.ts';
import { loadIndex } from './load-index.ts';
import { loadPolicy } from './load-policy.ts';
import { dataNeeded, describeMissing, mayRead, type MissingField } from './needs.ts';

/** What a target could not take. */
export interface Shortfall {
  readonly missingFields: readonly MissingField[];
  /** Why whole indices or policies are missing. */
  readonly reasons: readonly string[];
}

/** How a target says that it has no such index mode, setting or analyzer, or that the engine has not. */
const LACKS_FEATURE = /is an invalid index mode|No enum constant .*IndexMode|analyzer \[.*\] has not been configured/;

/** Loads data into one target, each part once. */
export class Loader {
  private readonly indices = new Map<string, { dataset: Dataset; shortfall: Shortfall }>();
  private readonly policies = new Map<string, EnrichPolicy>();

  constructor(
    private readonly target: Target,
    private readonly capabilities = new Capabilities(target),
  ) {}

  /** Loads what the query may read. An index of an earlier test that its patterns would also find is removed. */
  async loadFor(query: string, data: Data): Promise<Shortfall> {
    for (const [name, { shortfall }] of this.indices) {
      if (!mayRead(query, name) || data.datasets.some((dataset) => dataset.name === name)) continue;
      if (shortfall.reasons.length === 0) await call(this.target, 'DELETE', `/${encodeURIComponent(name)}`);
      this.indices.delete(name);
    }
    return this.load(dataNeeded(query, data));
  }

  async load({ datasets, policies }: Data): Promise<Shortfall> {
    const parts: Shortfall[] = [];
    for (const dataset of datasets) parts.push(await this.loadDataset(dataset));
    const reasons = parts.flatMap((part) => part.reasons);
    for (const policy of policies) {
      if (this.policies.get(policy.name) === policy) continue;
      if (!(await this.capabilities.has(FULL_DISTRIBUTION))) reasons.push(`${this.target.name} has no enrich policies`);
      if (reasons.length > 0) break;
      await loadPolicy(this.target, policy, [...this.indices.keys()]);
      this.policies.set(policy.name, policy);
    }
    return { missingFields: parts.flatMap(({ missingFields }) => missingFields), reasons };
  }

  /** For when something else has emptied the target. */
  forget(): void {
    this.indices.clear();
    this.policies.clear();
  }

  private async loadDataset(dataset: Dataset): Promise<Shortfall> {
    const earlier = this.indices.get(dataset.name);
    if (earlier?.dataset === dataset) return earlier.shortfall;
    const shortfall = await loadIndex(this.target, dataset).then(
      (missingFields): Shortfall => ({ missingFields, reasons: [] }),
      (error: unknown): Shortfall => {
        if (!(error instanceof Refused)) throw error;
        const { status, reason } = error.failure;
        if (status !== 501 && !LACKS_FEATURE.test(reason)) throw error;
        return { missingFields: [], reasons: [`${this.target.name} cannot hold ${dataset.name}: ${reason}`] };
      },
    );
    this.indices.set(dataset.name, { dataset, shortfall });
    if (earlier) this.policies.clear();
    return shortfall;
  }
}

/** Loads all of the data. Throws if the target cannot take all of it. */
export async function loadData(target: Target, data: Data): Promise<void> {
  const { reasons, missingFields } = await new Loader(target).load(data);
  const [problem] = [...reasons, ...missingFields.map((field) => describeMissing(target.name, field))];
  if (problem !== undefined) throw new Error(problem);
}
