import type { ColumnId } from '../columns/index.ts';
import { allExpressionsIn, branchesOf, neededFrom, pipelineOf, type PlanNode } from '../plan/index.ts';
import { FullText, indicesOf } from './full-text.ts';
import { enrich } from './operators/enrich.ts';
import { evaluate } from './operators/eval.ts';
import { extract } from './operators/extract.ts';
import { sample, where } from './operators/filter.ts';
import { from, oneRow } from './operators/from.ts';
import { fuse } from './operators/fuse.ts';
import { inSubquery } from './operators/in-subquery.ts';
import { inlineStats } from './operators/inline-stats.ts';
import { limit } from './operators/limit.ts';
import { limitBy } from './operators/limit-by.ts';
import { lookupJoin } from './operators/lookup-join.ts';
import { mmr } from './operators/mmr.ts';
import { mvExpand } from './operators/mv-expand.ts';
import { parse } from './operators/parse.ts';
import { series } from './operators/series.ts';
import { seriesInfo } from './operators/series-info.ts';
import { sort } from './operators/sort.ts';
import { stats } from './operators/stats.ts';
import { union } from './operators/union.ts';
import { DOCUMENT, RANK } from './hidden-columns.ts';
import type { Operator, Pages, Run } from './run.ts';

/** What an operator is told of its place in the plan. */
interface Place {
  /** The columns that are needed after it. */
  readonly needed: ReadonlySet<ColumnId>;
  readonly next: PlanNode | undefined;
  readonly branches: readonly Pages[];
}

function operatorFor(node: PlanNode, run: Run, { needed, next, branches }: Place): Operator {
  switch (node.kind) {
    case 'from':
      return from(node, run);
    case 'one row':
      return oneRow(run);
    case 'no rows':
      return () => [];
    case 'union':
      return union(node, run, branches);
    case 'eval':
      return evaluate(node, run);
    case 'where':
      return where(node, run, needed);
    case 'sort':
      return sort(node, run, needed, next?.kind === 'limit' ? Math.max(next.count, 1) : Infinity);
    case 'limit':
      return limit(node, run, needed);
    case 'limit by':
      return limitBy(node, run, needed);
    case 'in subquery':
      return inSubquery(node, run, branches[0]);
    case 'fuse':
      return fuse(node, run);
    case 'mmr':
      return mmr(node, run);
    case 'sample':
      return sample(node);
    case 'mv_expand':
      return mvExpand(node, run, needed);
    case 'stats':
      return stats(node, run);
    case 'inline stats':
      return inlineStats(node, run);
    case 'extract':
      return node.command.kind === 'parse' ? parse(node, node.command, run) : extract(node, node.command, run, needed);
    case 'series':
      return series(node, run);
    case 'series info':
      return seriesInfo(node, run);
    case 'join':
      return lookupJoin(node, run, needed);
    case 'enrich':
      return enrich(node, run);
    case 'unanalysed':
      throw new Error(`[${node.source.text}] was not analysed`);
  }
}

/** What one operator has done so far. */
export interface Meter {
  readonly node: PlanNode;
  readonly inputs: readonly Meter[];
  rows: number;
  /** With the time of its inputs. */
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

function withSearch(nodes: readonly PlanNode[], run: Run): Run {
  if (!allExpressionsIn(nodes).some(({ kind }) => kind === 'search')) return run;
  const fullText = new FullText(indicesOf(nodes[0]), nodes, run.context);
  return { ...run, fullText, numbersDocuments: true, context: fullText.context };
}

/**
 * Chains one operator for each node, and adds their meters to `meters`, each after those of its inputs. Throws what
 * Elasticsearch throws before it reads a row.
 */
export function pipeline(root: PlanNode, wanted: ReadonlySet<ColumnId>, given: Run, meters: Meter[]): Pages {
  const nodes = pipelineOf(root);
  const run = withSearch(nodes, given);
  const needs = [new Set([...wanted, RANK, DOCUMENT])];
  for (let at = nodes.length - 1; at > 0; at--) needs.unshift(neededFrom(nodes[at], 0, needs[0]));
  return nodes.reduce((upstream: Pages, node, at) => {
    const inputs = at > 0 ? meters.slice(-1) : [];
    const branches = branchesOf(node).map((branch) => {
      const pages = pipeline(
        branch,
        neededFrom(node, inputs.length, needs[at]),
        { ...given, numbersDocuments: run.numbersDocuments },
        meters,
      );
      inputs.push(...meters.slice(-1));
      return pages;
    });
    const operator = operatorFor(node, run, { needed: needs[at], next: nodes.at(at + 1), branches });
    meters.push({ node, inputs, rows: 0, millis: 0 });
    return metered(operator(upstream), meters[meters.length - 1]);
  }, []);
}
