import { ElasticsearchError, unsupported, verificationError, type JsonObject, type Problem } from '../common/index.ts';
import { dialectHas, standInVersion } from '../dialect/index.ts';
import type { EvaluationContext } from '../evaluation/index.ts';
import type { Catalog } from '../store/index.ts';
import type { ast } from '../syntax/index.ts';
import { Analysis } from './analysis.ts';
import { analyzeEval, analyzeRow } from './commands/assignment.ts';
import { analyzeEnrich } from './commands/enrich.ts';
import { analyzeExtract } from './commands/extract.ts';
import { analyzeFork } from './commands/fork.ts';
import { analyzeLookupJoin, findLookupIndex, warnOfLostOrder } from './commands/lookup-join.ts';
import { analyzeDrop, analyzeKeep, analyzeRename } from './commands/projection.ts';
import { analyzeMvExpand, analyzeSort, analyzeWhere } from './commands/rows.ts';
import { analyzeFrom, analyzeShowInfo, type Selection } from './commands/source.ts';
import { analyzeStats } from './commands/stats.ts';
import type { Column, Plan } from './plan.ts';

function analyzeCommand(analysis: Analysis, command: ast.Command, selection: Selection): void {
  const { source } = command;
  switch (command.kind) {
    case 'from':
      return analyzeFrom(analysis, command, selection);
    case 'row':
      return analyzeRow(analysis, source, command.fields);
    case 'show info':
      return analyzeShowInfo(analysis, command, standInVersion(analysis.context.dialect));
    case 'where':
      return analyzeWhere(analysis, source, command.condition);
    case 'eval':
      return analyzeEval(analysis, source, command.fields);
    case 'keep':
      return analyzeKeep(analysis, command.columns);
    case 'drop':
      return analyzeDrop(analysis, command.columns);
    case 'rename':
      return analyzeRename(analysis, command.renamings);
    case 'sort':
      return analyzeSort(analysis, source, command.keys);
    case 'limit':
    case 'sample':
      return void analysis.steps.push(command);
    case 'mv_expand':
      return analyzeMvExpand(analysis, source, command.column);
    case 'stats':
    case 'inline stats':
      return analyzeStats(analysis, command);
    case 'dissect':
    case 'grok':
      return analyzeExtract(analysis, command);
    case 'enrich':
      return analyzeEnrich(analysis, command);
    case 'lookup join':
      return analyzeLookupJoin(analysis, command);
    case 'fork':
      return analyzeFork(analysis, command, (inner) => analyzeCommand(analysis, inner, selection));
    case 'unsupported':
      throw unsupported(`command [${command.name}]`);
    default:
      return command satisfies never;
  }
}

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

function planOf(query: ast.Query, catalog: Catalog, context: EvaluationContext, selection: Selection): Plan {
  const analysis = new Analysis(query, catalog, context);
  // Misplaced things are reported from the last command back to the first.
  const misplaced: Problem[] = [];
  for (const command of query.commands) {
    if (analysis.unresolved.length === 0) analyzeCommand(analysis, command, selection);
    else if (command.kind === 'lookup join') findLookupIndex(analysis, command.index);
    misplaced.unshift(...analysis.misplaced.splice(0));
    analysis.done.push(command);
  }
  if (analysis.unresolved.length > 0) throw verificationError(analysis.unresolved);
  if (misplaced.length > 0) throw verificationError(withoutRepeats(misplaced));
  warnOfLostOrder(analysis);
  analysis.steps.push(analysis.resultLimit());
  return { steps: analysis.steps, output: analysis.columns.map((column) => shownAs(analysis, column)) };
}

/** Resolves and checks a query. Throws a `verification_exception` with all that Elasticsearch would report. */
export function analyze(query: ast.Query, catalog: Catalog, context: EvaluationContext, filter?: JsonObject): Plan {
  try {
    if (filter) return planOf(query, catalog, context, { filter, skipsIndices: true });
  } catch (error) {
    // The query may need a column of an index that was left out.
    if (!(error instanceof ElasticsearchError && error.type === 'verification_exception')) throw error;
  }
  return planOf(query, catalog, context, { filter });
}
