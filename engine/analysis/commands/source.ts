import { unsupported, type JsonObject } from '../../common/index.ts';
import { mayMatchFilter } from '../../search/index.ts';
import type { MetadataField } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import type { DataType } from '../../types/index.ts';
import type { Analysis } from '../analysis.ts';
import { indexColumns } from '../index-columns.ts';
import type { Load } from '../plan.ts';

const METADATA_TYPES = new Map<string, DataType>([
  ['_version', 'long'],
  ['_score', 'double'],
  ['_source', '_source'],
]);

/** The request's say in what FROM reads. */
export interface Selection {
  readonly filter?: JsonObject;
  /** An index that the filter cannot match is left out, with the columns and the conflicts that it would add. */
  readonly skipsIndices?: boolean;
}

export function analyzeFrom(analysis: Analysis, command: ast.From, { filter, skipsIndices }: Selection): void {
  const remote = command.indices.find((pattern) => /^[^<:]+:(?!:)/.test(pattern));
  if (remote) throw unsupported(`the remote index [${remote}]`);
  const { indices: named, missing } = analysis.catalog.resolve(
    command.indices.map((pattern) => pattern.replace(/::data$/i, '')),
    analysis.context.now,
  );
  if (named.length === 0) return analysis.fail(command.source, `Unknown index [${command.indices.join(',')}]`);

  const matching =
    filter && skipsIndices ? named.filter((index) => mayMatchFilter(index, filter, analysis.context)) : [];
  const indices = matching.length > 0 ? matching : named;
  const { columns, loads } = indexColumns(analysis, indices);
  const metadata = command.metadata.map(({ name }): Load => ({
    column: analysis.newColumn(name, METADATA_TYPES.get(name) ?? 'keyword'),
    metadata: name as MetadataField | '_score',
  }));
  // An index without fields still has a column, so that its rows can be shown.
  const hasColumns = columns.length + metadata.length > 0;
  const shown = hasColumns ? columns : [analysis.newColumn('<no-fields>', 'null')];
  const placeholder = hasColumns ? [] : [{ column: shown[0], field: shown[0].name }];
  analysis.add([...shown, ...metadata.map(({ column }) => column)]);
  analysis.steps.push({
    kind: 'from',
    source: command.source,
    indices,
    missing,
    loads: [...loads, ...placeholder, ...metadata],
    filter,
  });
}

export function analyzeShowInfo(analysis: Analysis, { source }: ast.Command, version: string): void {
  const info = Object.entries({ version, date: 'unknown', hash: 'unknown' });
  const assignments = info.map(([name, value]) => ({
    column: analysis.newColumn(name, 'keyword', { isVolatile: true }),
    value: { kind: 'literal', type: 'keyword', value, source } as const,
  }));
  analysis.add(assignments.map(({ column }) => column));
  analysis.steps.push({ kind: 'one row', source }, { kind: 'eval', source, assignments });
}
