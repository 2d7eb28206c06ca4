import type { Problem } from '../../common/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { Analysis } from '../analysis.ts';
import { recovering } from '../recovery.ts';
import { takeOnTrust } from '../untyped.ts';
import { analyzeEval, analyzeRow } from './assignment.ts';
import { analyzeEnrich } from './enrich.ts';
import { analyzeExtract } from './extract.ts';
import { analyzeFork } from './fork.ts';
import { analyzeLookupJoin, findLookupIndex } from './lookup-join.ts';
import { analyzeDrop, analyzeKeep, analyzeRename } from './projection.ts';
import { analyzeFuse, analyzeMmr } from './ranking.ts';
import { analyzeLimitBy, analyzeMvExpand, analyzeSort, analyzeWhere } from './rows.ts';
import { analyzeSeriesInfo } from './series-info.ts';
import { analyzeShowInfo } from './source.ts';
import { analyzeStats } from './stats.ts';
import { analyzeFrom } from './subqueries.ts';
import { analyzeUnsupported } from './unsupported.ts';

function analyzeCommand(analysis: Analysis, command: ast.Command): void {
  const { source } = command;
  switch (command.kind) {
    case 'from':
      return analyzeFrom(analysis, command);
    case 'row':
      return analyzeRow(analysis, source, command.fields);
    case 'show info':
      return analyzeShowInfo(analysis, source);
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
      return analysis.push(command);
    case 'mv_expand':
      return analyzeMvExpand(analysis, source, command.column);
    case 'stats':
    case 'inline stats':
      return analyzeStats(analysis, command);
    case 'dissect':
    case 'grok':
    case 'parse':
      return analyzeExtract(analysis, command);
    case 'enrich':
      return analyzeEnrich(analysis, command);
    case 'lookup join':
      return analyzeLookupJoin(analysis, command);
    case 'fork':
      return analyzeFork(analysis, command);
    case 'unsupported':
      return analyzeUnsupported(analysis, command);
    case 'metrics_info':
    case 'ts_info':
      return analyzeSeriesInfo(analysis, command);
    case 'limit by':
      return analyzeLimitBy(analysis, command);
    case 'fuse':
      return analyzeFuse(analysis, command);
    case 'mmr':
      return analyzeMmr(analysis, command);
  }
}

/** Analyses commands, one after the other. Misplaced things are reported from the last command back to the first. */
export function followCommands(analysis: Analysis, commands: readonly ast.Command[]): void {
  const { scope } = analysis;
  const misplaced: Problem[] = analysis.misplaced.splice(0);
  commands.forEach((command, at) => {
    const { source } = command;
    scope.rest = commands.slice(at);
    if (!analysis.isStopped) {
      recovering(
        analysis,
        source,
        () => analyzeCommand(analysis, command),
        (reason) => {
          analysis.push({ kind: 'unanalysed', source, reason });
          takeOnTrust(analysis);
        },
      );
    } else if (command.kind === 'lookup join') findLookupIndex(analysis, command.index);
    misplaced.unshift(...analysis.misplaced.splice(0));
    scope.done = [...scope.done, command];
  });
  analysis.misplaced.push(...misplaced);
}
