import { columnsOf, pipelineOf } from '../../plan/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { Analysis } from '../analysis.ts';

const COLUMNS = ['metric_name', 'data_stream', 'unit', 'metric_type', 'field_type', 'dimension_fields'];

/** METRICS_INFO and TS_INFO. */
export function analyzeSeriesInfo(analysis: Analysis, { kind, source }: ast.SeriesInfo): void {
  const { scope } = analysis;
  const { series, node } = scope;
  const name = kind.toUpperCase();
  const breaker = scope.done.find((command) => ['stats', 'sort', 'limit'].includes(command.kind));
  const [from] = node ? pipelineOf(node) : [];
  if (breaker) analysis.refuse(source, `${name} cannot be used after ${breaker.kind.toUpperCase()} command`);
  else if (!series) analysis.refuse(source, `${name} can only be used with TS source command`);
  const columns = [...COLUMNS, ...(kind === 'ts_info' ? ['dimensions'] : [])].map((it) =>
    analysis.newColumn(it, 'keyword'),
  );
  Object.assign(scope, { columns, series: undefined, mayHave: undefined });
  if (!series || from.kind !== 'from') return;
  const { indices } = from;
  const metrics = columnsOf(from).makes.filter(({ field = '' }) =>
    indices.some(({ fields }) => fields.get(field)?.mapping.time_series_metric !== undefined),
  );
  analysis.push({
    kind: 'series info',
    source,
    indices,
    dimensions: series.dimensions,
    index: series.index,
    metrics,
    columns,
  });
}
