import type { Target } from '../../targets/index.ts';
import { Capabilities, FULL_DISTRIBUTION } from '../requirements.ts';
import { call, Refused } from './call.ts';
import type { Data, Dataset, EnrichPolicy, View } from './dataset.ts';
import { loadIndex } from './load-index.ts';
import { loadPolicy } from './load-policy.ts';
import { loadView, removeView } from './load-view.ts';
import { dataNeeded, describeMissing, mayRead, type MissingField } from './needs.ts';

/** What a target could not take. */
export interface Shortfall {
  readonly missingFields: readonly MissingField[];
  /** Why whole indices or policies are missing. */
  readonly reasons: readonly string[];
}

/** How a target says that it has no such index mode, setting or analyzer, or that the engine has not. */
const LACKS_FEATURE = /is an invalid index mode|No enum constant .*IndexMode|analyzer \[.*\] has not been configured/;

const hasViews = (capabilities: Capabilities): Promise<boolean> => capabilities.has('views_with_no_branching');

/** Loads data into one target, each part once. */
export class Loader {
  private readonly indices = new Map<string, { dataset: Dataset; shortfall: Shortfall }>();
  private readonly policies = new Map<string, EnrichPolicy>();
  /** Those that this loader created. */
  private readonly views = new Map<string, View>();

  constructor(
    private readonly target: Target,
    private readonly capabilities = new Capabilities(target),
  ) {}

  /** Loads what the query may read. An index of an earlier test that its patterns would also find is removed. */
  async loadFor(query: string, data: Data, findsViews = false): Promise<Shortfall> {
    const needed = dataNeeded(query, data, findsViews);
    for (const [name, view] of this.views) {
      if (needed.views?.includes(view)) continue;
      await removeView(this.target, name);
      this.views.delete(name);
    }
    for (const [name, { shortfall }] of this.indices) {
      if (!mayRead(query, name) || data.datasets.some((dataset) => dataset.name === name)) continue;
      if (shortfall.reasons.length === 0) await call(this.target, 'DELETE', `/${encodeURIComponent(name)}`);
      this.indices.delete(name);
    }
    return this.load(needed);
  }

  async load({ datasets, policies, views = [] }: Data): Promise<Shortfall> {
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
    for (const view of views) {
      if (this.views.get(view.name) === view) continue;
      if (!(await hasViews(this.capabilities))) reasons.push(`${this.target.name} has no views`);
      if (reasons.length > 0) break;
      if (await loadView(this.target, view)) this.views.set(view.name, view);
    }
    return { missingFields: parts.flatMap(({ missingFields }) => missingFields), reasons };
  }

  /** For when something else has emptied the target. */
  forget(): void {
    this.indices.clear();
    this.policies.clear();
    this.views.clear();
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

/** Loads all of the data, but for views where the release has none. Throws if the target cannot take it. */
export async function loadData(target: Target, data: Data): Promise<void> {
  const views = (await hasViews(new Capabilities(target))) ? data.views : [];
  const { reasons, missingFields } = await new Loader(target).load({ ...data, views });
  const [problem] = [...reasons, ...missingFields.map((field) => describeMissing(target.name, field))];
  if (problem !== undefined) throw new Error(problem);
}
