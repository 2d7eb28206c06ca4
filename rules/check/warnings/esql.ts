import { bugsMetBy } from '../../../compare/index.ts';
import { descendantsOf, expressionsOf, standInVersion, type ast, type DataType } from '../../../engine/index.ts';
import { warning, type Finding } from '../finding.ts';
import { isOperation, stringOf, type Analysed } from './conditions.ts';
import { likePercent } from './like-percent.ts';
import { negationsThatDropMissing } from './missing-values.ts';
import { conditionsNeverTrue } from './never-true.ts';

export function warningsOfEsql(analysed: Analysed): Finding[] {
  const { query, commands, columns, dialect } = analysed;
  const typeOfField = (node: ast.Expression): DataType | undefined =>
    columns.get(node)?.field === undefined ? undefined : columns.get(node)?.type;
  const nodes = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const patterns = nodes.flatMap((node) => (isOperation(node, 'like') ? node.args.slice(1) : []));
  return [
    ...comparisonsOfArrays(nodes, analysed),
    ...negationsThatDropMissing(analysed),
    ...conditionsNeverTrue(analysed),
    ...patterns.flatMap((pattern) => likePercent(stringOf(pattern), pattern.source)),
    ...statsAfterLimit(query.commands),
    ...bugsMetBy(query.commands, standInVersion(dialect), typeOfField).map(({ bug, source }) =>
      warning(
        'known-bug',
        source,
        `Elasticsearch ${bug.releases} has the bug ${bug.id}: ${bug.summary}`,
        bug.workaround,
      ),
    ),
  ];
}

function comparisonsOfArrays(nodes: readonly ast.Expression[], { commands, columns, fields }: Analysed): Finding[] {
  const seen = new Set<string>();
  const isExpanded = ({ name, source }: ast.Name): boolean =>
    commands.some((it) => it.kind === 'mv_expand' && it.column.name === name && it.source.offset < source.offset);
  return nodes.flatMap((node) => {
    if (!isOperation(node, '==', '!=', 'in', 'like', 'rlike')) return [];
    return node.args.flatMap((side) => {
      const field = side.kind === 'name' && !isExpanded(side) ? columns.get(side)?.field : undefined;
      if (field === undefined || !fields.isArray(field) || seen.has(field)) return [];
      seen.add(field);
      const message = `[${field}] is an array, and ${node.operator.toUpperCase()} is null for a row in which it has several values`;
      return warning('array-comparison', node.source, message, 'MV_EXPAND it first, or use MV_CONTAINS or MATCH');
    });
  });
}

/** After a SORT, the LIMIT picks the top rows on purpose. */
function statsAfterLimit(commands: readonly ast.Command[]): Finding[] {
  let [limit, isSorted]: [ast.Command | undefined, boolean] = [undefined, false];
  return commands.flatMap((command) => {
    if (command.kind === 'sort') isSorted = true;
    if (command.kind === 'limit' && !isSorted) limit ??= command;
    if (command.kind !== 'stats') return [];
    const cut = limit;
    [limit, isSorted] = [undefined, false];
    if (!cut) return [];
    const message = `STATS sees only the arbitrary rows that [${cut.source.text}] lets through`;
    return warning('stats-after-limit', command.source, message, 'move the LIMIT after it');
  });
}
