// The commands that choose, order or multiply rows.
import { NO_SOURCE, type Source } from '../../common/index.ts';
import { descendants } from '../../evaluation/index.ts';
import type { ast } from '../../syntax/index.ts';
import { SORTABLES, TEMPORAL_AMOUNTS } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
import { checkFullText } from '../full-text.ts';
import { refuseSpecialFunctions, refuseStatsFunctions, requireCondition } from '../placement.ts';
import { walk, type Column } from '../../plan/index.ts';
import { resolveExpression } from '../resolve-expression.ts';
import { checkKey } from './stats-checks.ts';

/** Puts a new column, of the same name and type, in the place of one. */
function renew(analysis: Analysis, input: Column): Column {
  const output = analysis.newColumn(input.name, input, { origin: input.origin });
  analysis.scope.columns = analysis.scope.columns.map((column) => (column === input ? output : column));
  return output;
}

export function analyzeWhere(analysis: Analysis, source: Source, written: ast.Expression): void {
  const condition = resolveExpression(analysis, written);
  if (!condition) return;
  requireCondition(analysis, condition);
  refuseStatsFunctions(analysis, condition);
  checkFullText(analysis, condition);

  const [first] = analysis.scope.done;
  const isScored =
    first.kind === 'from' &&
    first.metadata.some(({ name }) => name === '_score') &&
    descendants(condition).some(({ kind }) => kind === 'search');
  const input = isScored
    ? analysis.scope.columns.find(({ name, type }) => name === '_score' && type === 'double')
    : undefined;
  analysis.push({ kind: 'where', source, condition, score: input && { input, output: renew(analysis, input) } });
}

export function analyzeSort(analysis: Analysis, source: Source, written: readonly ast.SortKey[]): void {
  const keys = written.flatMap((key) => {
    const value = resolveExpression(analysis, key.value);
    if (!value) return [];
    if (value.type !== 'null' && !SORTABLES.includes(value.type))
      analysis.refuse(key.source, `cannot sort on ${value.type}`);
    refuseSpecialFunctions(analysis, value);
    return [{ value, descending: key.descending, nullsFirst: key.nullsFirst }];
  });
  analysis.push({ kind: 'sort', source, keys });
}

export function analyzeLimitBy(analysis: Analysis, { source, count, keys: by }: ast.LimitBy): void {
  const keys = by.flatMap((written) => resolveExpression(analysis, written) ?? []);
  for (const key of keys) checkKey(analysis, { value: key, written: key });
  analysis.push({ kind: 'limit by', source, count, keys });
}

export function analyzeMvExpand(analysis: Analysis, source: Source, name: ast.Name): void {
  const input = analysis.findUsable(name);
  if (!input || TEMPORAL_AMOUNTS.includes(input.type)) return;
  analysis.push({ kind: 'mv_expand', source, input, output: renew(analysis, input) });
}

/** Every query ends in a limit: the default one if it has no LIMIT, else the cap. */
export function limitResult(analysis: Analysis): void {
  const { defaultSize, maxSize } = analysis.schema.catalog.resultLimits();
  const { node } = analysis.scope;
  if (!node || analysis.isStopped) return;
  const hasLimit = walk(node).some(({ kind }) => kind === 'limit');
  if (!hasLimit) analysis.context.warnings.add(`No limit defined, adding default limit of [${defaultSize}]`);
  analysis.push({ kind: 'limit', source: NO_SOURCE, count: hasLimit ? maxSize : defaultSize });
}
