import { unsupported, type Source } from '../../common/index.ts';
import { dialectHas, standInVersion } from '../../dialect/index.ts';
import { mayMatchFilter } from '../../search/index.ts';
import type { MetadataField } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { DataType } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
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

export function analyzeIndices(analysis: Analysis, command: ast.From): void {
  const { filter, skipsIndices } = analysis.options;
  const { trusts } = analysis.schema;
  const remote = command.indices.find((pattern) => /^[^<:]+:(?!:)/.test(pattern));
  if (remote && !trusts) throw unsupported(`the remote index [${remote}]`);
  const { indices: named, missing } = analysis.schema.catalog.resolve(
    command.indices.map((pattern) => pattern.replace(/::data$/i, '')),
    analysis.context.now,
  );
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
    loads: [...mapped, ...placeholder, ...metadata, ...trusted, ...unmapped],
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
