import { unsupported, type Source } from '../../common/index.ts';
import { dialectHas, standInVersion } from '../../dialect/index.ts';
import { mayMatchFilter } from '../../search/index.ts';
import type { IndexView, MetadataField } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { DataType } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
import { SERIES_COLUMN } from './time-series.ts';
import { indexColumns } from '../index-columns.ts';
import { widenDates } from '../union-types.ts';
import { addUnmapped, convertPartlyMapped, loadPartlyMapped } from '../unmapped-fields.ts';
import { takeOnTrust } from '../untyped.ts';
import type { Load } from '../../plan/index.ts';

const METADATA_TYPES = new Map<string, DataType>([
  ['_version', 'long'],
  ['_score', 'double'],
  ['_source', '_source'],
]);

export function metadataType(name: string): DataType {
  return METADATA_TYPES.get(name) ?? 'keyword';
}

function startSeries(analysis: Analysis, indices: readonly IndexView[]): Load[] {
  const fields = indices.flatMap((index) => [...index.fields.values()]);
  const dimensionNames = new Set(fields.flatMap(({ name, mapping }) => (mapping.time_series_dimension ? name : [])));
  const [dimensions, index] = [SERIES_COLUMN, '_index'].map((name) => analysis.newColumn(name, 'keyword'));
  const own = analysis.column('@timestamp');
  if (own?.unusable) throw unsupported('TS over indices whose [@timestamp] differs in type');
  const timestamp = own ?? analysis.newColumn('@timestamp', 'datetime');
  analysis.scope.series = { dimensions, dimensionNames, timestamp, index };
  return [
    { column: dimensions, metadata: 'dimensions' },
    { column: index, metadata: '_index' },
    ...(own ? [] : [{ column: timestamp, field: timestamp.name }]),
  ];
}

export function analyzeIndices(analysis: Analysis, command: ast.From): void {
  const { filter, skipsIndices } = analysis.options;
  const { trusts } = analysis.schema;
  const remote = command.indices.find((pattern) => /^[^<:]+:(?!:)/.test(pattern));
  if (remote && !trusts) throw unsupported(`the remote index [${remote}]`);
  const { indices: all, missing } = analysis.schema.catalog.resolve(
    command.indices.map((pattern) => pattern.replace(/::data$/i, '')),
    analysis.context.now,
  );
  const named = all.filter(({ mode }) => !command.isTimeSeries || mode === 'time_series');
  if (named.length === 0 && all.length > 0 && !command.indices.some((pattern) => pattern.includes('*')))
    return analysis.fail(command.source, `[${all[0].name}] is not a time series index. Use FROM command instead`);
  const isEmpty = missing.length === 0 && dialectHas(analysis.context.dialect, 'wildcard_of_no_index');
  if (named.length === 0 && !trusts && !isEmpty)
    analysis.fail(command.source, `Unknown index [${command.indices.join(',')}]`);
  if (analysis.isStopped) return;

  const matching =
    filter && skipsIndices ? named.filter((index) => mayMatchFilter(index, filter, analysis.context)) : [];
  const indices = matching.length > 0 ? matching : named;
  const { columns, loads } = indexColumns(analysis, indices);
  const metadata = command.metadata.map(({ name }): Load => ({
    column: analysis.newColumn(name, metadataType(name)),
    metadata: name as MetadataField | '_score',
  }));
  const isOpen = trusts !== undefined || (named.length === 0 && !isEmpty);
  // An index without fields still has a column, so that its rows can be shown.
  const hasColumns = columns.length + metadata.length > 0 || isOpen;
  const shown = hasColumns ? columns : [analysis.newColumn('<no-fields>', 'null')];
  const placeholder = hasColumns ? [] : [{ column: shown[0], field: shown[0].name }];
  analysis.add([...shown, ...metadata.map(({ column }) => column)]);
  const mapped = loadPartlyMapped(analysis, indices, loads);
  const unmapped = addUnmapped(analysis, command.source, true);
  const trusted = isOpen ? takeOnTrust(analysis, named.length > 0 ? trusts : undefined) : [];
  analysis.push({
    kind: 'from',
    patterns: command.indices,
    source: command.source,
    indices,
    missing,
    loads: [
      ...mapped,
      ...placeholder,
      ...metadata,
      ...trusted,
      ...unmapped,
      ...(command.isTimeSeries ? startSeries(analysis, indices) : []),
    ],
    filter,
  });
  widenDates(analysis, command.source);
  convertPartlyMapped(analysis, command.source);
}

export function analyzeShowInfo(analysis: Analysis, source: Source): void {
  const version = standInVersion(analysis.context.dialect);
  const info = Object.entries({ version, date: 'unknown', hash: 'unknown' });
  const assignments = info.map(([name, value]) => ({
    column: analysis.newColumn(name, 'keyword', { isVolatile: true }),
    value: { kind: 'literal', type: 'keyword', value, source } as const,
  }));
  analysis.add(assignments.map(({ column }) => column));
  analysis.push({ kind: 'one row', source });
  analysis.push({ kind: 'eval', source, assignments });
}
