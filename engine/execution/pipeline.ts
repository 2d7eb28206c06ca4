import { dropsAllRows, prune, type PrunedStep, type Step } from '../analysis/index.ts';
import type { ColumnId } from '../columns/index.ts';
import { enrich } from './operators/enrich.ts';
import { evaluate } from './operators/eval.ts';
import { extract } from './operators/extract.ts';
import { sample, where } from './operators/filter.ts';
import { fork } from './operators/fork.ts';
import { from, oneRow } from './operators/from.ts';
import { inlineStats } from './operators/inline-stats.ts';
import { limit } from './operators/limit.ts';
import { lookupJoin } from './operators/lookup-join.ts';
import { mvExpand } from './operators/mv-expand.ts';
import { sort } from './operators/sort.ts';
import { stats } from './operators/stats.ts';
import { DOCUMENT, RANK, type Operator, type Pages, type Run } from './run.ts';

export interface OperatorProfile {
  readonly operator: string;
  readonly rowsOut: number;
  readonly nanos: number;
}

function operatorFor(step: Step, run: Run, needed: ReadonlySet<ColumnId>, next: Step | undefined): Operator {
  if (dropsAllRows(step)) return () => [];
  switch (step.kind) {
    case 'from':
      return from(step, run);
    case 'one row':
      return oneRow(run);
    case 'eval':
      return evaluate(step, run);
    case 'where':
      return where(step, run, needed);
    case 'sort':
      return sort(step, run, needed, next?.kind === 'limit' ? next.count : Infinity);
    case 'limit':
      return limit(step, run, needed);
    case 'sample':
      return sample(step);
    case 'mv_expand':
      return mvExpand(step, run, needed);
    case 'stats':
      return stats(step, run);
    case 'inline stats':
      return inlineStats(step, run);
    case 'fork':
      return fork(step, run, (branch, input) => pipeline(prune(branch), run, input).pages);
    case 'extract':
      return extract(step, run, needed);
    case 'join':
      return lookupJoin(step, run, needed);
    case 'enrich':
      return enrich(step, run);
  }
}

interface Meter {
  rows: number;
  /** With the time of the operators before it. */
  millis: number;
}

function* metered(pages: Pages, meter: Meter): Pages {
  let since = performance.now();
  for (const page of pages) {
    meter.rows += page.length;
    meter.millis += performance.now() - since;
    yield page;
    since = performance.now();
  }
  meter.millis += performance.now() - since;
}

export interface Pipeline {
  readonly pages: Pages;
  /** To be asked once the pages have been taken. */
  profile(): OperatorProfile[];
}

/** Chains one operator for each step. Throws what Elasticsearch throws before it reads a row. */
export function pipeline(steps: readonly PrunedStep[], run: Run, input: Pages = []): Pipeline {
  const meters = steps.map((): Meter => ({ rows: 0, millis: 0 }));
  const pages = steps.reduce((upstream, { step, needed }, i) => {
    const operator = operatorFor(step, run, new Set([...needed, RANK, DOCUMENT]), steps.at(i + 1)?.step);
    return metered(operator(upstream), meters[i]);
  }, input);
  const profile = (): OperatorProfile[] =>
    meters.map(({ rows, millis }, i) => ({
      operator: steps[i].step.kind,
      rowsOut: rows,
      nanos: Math.max(0, Math.round((millis - (meters[i - 1]?.millis ?? 0)) * 1e6)),
    }));
  return { pages, profile };
}
