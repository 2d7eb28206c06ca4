import { unsupported } from '../../common/index.ts';
import { textOf, type StoredIndex } from '../../store/index.ts';
import { flagParam, listParam, otherParams, route, type Call, type Reply } from '../call.ts';
import { targetIndices } from './targets.ts';

interface Column {
  /** Its name, and then its aliases. */
  readonly names: readonly string[];
  readonly isNumber: boolean;
  valueOf(index: StoredIndex): string | null;
}

const column = (names: string, isNumber: boolean, valueOf: Column['valueOf']): Column => ({
  names: names.split(' '),
  isNumber,
  valueOf,
});

/** What depends on Lucene's files is null, as it is for a closed index. That includes a count with nested documents. */
const COLUMNS = [
  column('health h', false, () => 'green'),
  column('status s', false, () => 'open'),
  column('index i idx', false, ({ name }) => name),
  column('uuid id', false, ({ uuid }) => uuid),
  column('pri p shards.primary', true, ({ settings }) => textOf(settings['index.number_of_shards'])),
  column('rep r shards.replica', true, ({ settings }) => textOf(settings['index.number_of_replicas'])),
  column('docs.count dc', true, (index) => (index.snapshot().nested.size > 0 ? null : String(index.snapshot().length))),
  ...['docs.deleted dd', 'store.size ss', 'pri.store.size', 'dataset.size'].map((names) =>
    column(names, true, () => null),
  ),
];

function columnNamed(name: string): Column {
  const found = COLUMNS.find(({ names }) => names.includes(name));
  if (!found) throw unsupported(`the column [${name}] of [_cat/indices]`);
  return found;
}

function sorted(indices: StoredIndex[], clauses: readonly string[]): StoredIndex[] {
  for (const clause of clauses.toReversed()) {
    const { isNumber, valueOf } = columnNamed(clause.replace(/:(asc|desc)$/, ''));
    const keyOf = (index: StoredIndex): string | number => (isNumber ? Number(valueOf(index)) : String(valueOf(index)));
    const sign = clause.endsWith(':desc') ? -1 : 1;
    indices.sort((a, b) => sign * (Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b))));
  }
  return indices;
}

function catIndices(call: Call): Reply {
  const [other] = otherParams(call, ['index', 'h', 's', 'v', 'bytes', 'expand_wildcards', 'master_timeout']);
  if (other !== undefined) throw unsupported(`[${other}] in [_cat/indices]`);
  const names = call.params.has('h') ? listParam(call, 'h') : COLUMNS.map(({ names }) => names[0]);
  const columns = names.map(columnNamed);
  const rows = sorted(targetIndices(call), listParam(call, 's')).map((index) =>
    columns.map(({ valueOf }) => valueOf(index)),
  );
  if (/json|yaml/.test(call.params.get('format') ?? call.headers.accept ?? ''))
    return { json: rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]]))) };
  const lines = [...(flagParam(call, 'v') ? [names] : []), ...rows];
  const widths = names.map((_, i) => Math.max(...lines.map((line) => line[i]?.length ?? 0)));
  const padded = (cell: string | null, i: number): string =>
    columns[i].isNumber
      ? (cell ?? '').padStart(widths[i])
      : (cell ?? '').padEnd(i === names.length - 1 ? 0 : widths[i]);
  const body = lines.map((line) => `${line.map(padded).join(' ')}\n`).join('');
  return { headers: { 'content-type': 'text/plain; charset=UTF-8' }, body };
}

export const catRoutes = [route('GET', '/_cat/indices /_cat/indices/{index}', catIndices)];
