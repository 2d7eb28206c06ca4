import { ElasticsearchError, verificationError, type JsonObject, type Problem } from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import type { Column, Plan } from '../plan/index.ts';
import type { Catalog } from '../store/index.ts';
import type { ast } from '../syntax/index.ts';
import { Analysis, Findings, type AnalysisOptions } from './analysis.ts';
import { checkCalls } from './check-calls.ts';
import { followCommands } from './commands/index.ts';
import { warnOfLostOrder } from './commands/lookup-join.ts';
import { limitResult } from './commands/rows.ts';
import type { Schema } from './schema.ts';

/** 8.19 computes with an `aggregate_metric_double`, but cannot show one. */
function shownAs({ context }: Analysis, column: Column): Column {
  const isHidden =
    column.type === 'aggregate_metric_double' && !dialectHas(context.dialect, 'aggregate_metric_double_output');
  return isHidden ? { ...column, type: 'unsupported' } : column;
}

function withoutRepeats(problems: readonly Problem[]): Problem[] {
  const areSame = (a: Problem, b: Problem): boolean => a.message === b.message && a.source.text === b.source.text;
  return problems.filter((problem, index) => problems.findIndex((other) => areSame(problem, other)) === index);
}

function planOf(analysis: Analysis): Plan {
  const plan = analysis.branch(() => {
    followCommands(analysis, analysis.scope.query.commands);
    warnOfLostOrder(analysis);
    limitResult(analysis);
  });
  if (!plan) throw verificationError(analysis.unresolved);
  return { ...plan, output: plan.output.map((column) => shownAs(analysis, column)) };
}

/** Resolves and checks a query. Throws a `verification_exception` with all that Elasticsearch would report. */
export function analyze(query: ast.Query, catalog: Catalog, context: EvaluationContext, filter?: JsonObject): Plan {
  const attempt = (options: AnalysisOptions): Plan => {
    const analysis = new Analysis(query, { catalog }, context, options, followCommands);
    const plan = planOf(analysis);
    if (analysis.misplaced.length > 0) throw verificationError(withoutRepeats(analysis.misplaced));
    return plan;
  };
  checkCalls(query.commands, context.dialect);
  try {
    if (filter) return attempt({ filter, skipsIndices: true });
  } catch (error) {
    // The query may need a column of an index that was left out.
    if (!(error instanceof ElasticsearchError && error.type === 'verification_exception')) throw error;
  }
  return attempt({ filter });
}

export interface Diagnosis {
  /** It cannot be run if there is a problem, or if anything is unsupported or taken on trust. */
  readonly plan: Plan;
  /** In the order of the text. */
  readonly problems: readonly Problem[];
  readonly findings: Findings;
}

/** Resolves and checks a query as far as a schema allows, and goes on past each problem. */
export function diagnose(
  query: ast.Query,
  schema: Schema,
  context: EvaluationContext,
  options: Pick<AnalysisOptions, 'filter' | 'fields'> = {},
): Diagnosis {
  const findings = new Findings();
  const analysis = new Analysis(query, schema, context, { ...options, findings }, followCommands);
  const plan = planOf(analysis);
  const problems = withoutRepeats([...analysis.unresolved, ...analysis.misplaced]);
  return { plan, findings, problems: problems.sort((a, b) => a.source.offset - b.source.offset) };
}
