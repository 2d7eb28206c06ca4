import {
  ElasticsearchError,
  unsupported,
  UNSUPPORTED_BY_ENGINE,
  verificationError,
  type JsonObject,
  type Problem,
} from '../common/index.ts';
import { dialectHas } from '../dialect/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import { walk, type Column, type Plan } from '../plan/index.ts';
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

/** Under `SET unmapped_fields`, a name that is unknown becomes a field of its source, and the analysis starts again. */
function analyzeWith(
  query: ast.Query,
  schema: Schema,
  context: EvaluationContext,
  options: () => AnalysisOptions,
): { analysis: Analysis; plan: Plan } {
  const unmappedFields = query.settings?.unmappedFields;
  const unmapped = new Map<string, readonly string[]>();
  for (;;) {
    const analysis = new Analysis(query, schema, context, { ...options(), unmappedFields, unmapped }, followCommands);
    const plan = analysis.branch(() => {
      followCommands(analysis, query.commands);
      warnOfLostOrder(analysis);
      limitResult(analysis);
    });
    const unknown = unmappedFields && analysis.firstUnknown;
    const known = (unknown && unmapped.get(unknown.place)) ?? [];
    if (unknown && !known.includes(unknown.name)) unmapped.set(unknown.place, [...known, unknown.name]);
    else if (plan) return { analysis, plan: { ...plan, output: plan.output.map((it) => shownAs(analysis, it)) } };
    else throw verificationError(analysis.unresolved);
  }
}

/** Resolves and checks a query. Throws a `verification_exception` with all that Elasticsearch would report. */
export function analyze(query: ast.Query, catalog: Catalog, context: EvaluationContext, filter?: JsonObject): Plan {
  const attempt = (options: AnalysisOptions): Plan => {
    const { analysis, plan } = analyzeWith(query, { catalog }, context, () => options);
    if (analysis.misplaced.length > 0) throw verificationError(withoutRepeats(analysis.misplaced));
    const lacking = walk(plan.root).find((node) => node.kind === 'unanalysed');
    if (lacking) throw new ElasticsearchError(501, UNSUPPORTED_BY_ENGINE, lacking.reason);
    return plan;
  };
  checkCalls(query.commands, context.dialect);
  if (query.settings?.unsupported) throw unsupported(query.settings.unsupported);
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
  let findings = new Findings();
  const { analysis, plan } = analyzeWith(query, schema, context, () => ({
    ...options,
    findings: (findings = new Findings()),
  }));
  const problems = withoutRepeats([...analysis.unresolved, ...analysis.misplaced]);
  return { plan, findings, problems: problems.sort((a, b) => a.source.offset - b.source.offset) };
}
