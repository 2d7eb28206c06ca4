import { parseQuery, quoteString, type ast, type IndexView } from '../../engine/index.ts';
import { template, type Edit } from './edits.ts';
import type { Site, Suspect } from './sites.ts';

/** Replaces a filter in the indices whose mapping makes Elasticsearch misread it, and leaves it in the others. */
export function inIndices(
  { commands: [from], indices }: Suspect,
  isAffected: (index: IndexView) => boolean,
  { node, command }: Site,
  becomes: ast.Expression,
): Edit[] {
  const names = indices.filter(isAffected).map(({ name }) => quoteString(name));
  if (names.length === 0) return [];
  if (names.length === indices.length || from.kind !== 'from' || command.kind !== 'where') return [{ node, becomes }];
  const index: ast.Name = { kind: 'name', name: '_index', source: node.source };
  const some = template(`CASE(index IN (${names.join()}), becomes, node)`, node.source, { index, becomes, node });
  if (from.metadata.some(({ name }) => name === index.name)) return [{ node, becomes: some }];
  const inserts = parseQuery('ROW x = 0 | DROP _index').commands.slice(1);
  return [{ node, becomes: some, from: { ...from, metadata: [...from.metadata, index] }, after: command, inserts }];
}
