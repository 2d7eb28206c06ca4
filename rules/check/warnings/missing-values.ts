import { descendantsOf, expressionsOf, type ast } from '../../../engine/index.ts';
import { warning, type Finding } from '../finding.ts';
import { conjunctsOf, isOperation, namesIn, operandsOf, stringOf, type Analysed } from './conditions.ts';

/** These give a value for a missing one, or as `NOT CIDR_MATCH` ask for one. */
const TAKES_NULL = /^(coalesce|case|cidr_match|mv_contains|mv_intersects|match|match_phrase|kql|qstr)$/i;

/** The columns that can make an expression null by being so. */
function nullersOf(node: ast.Expression): ast.Name[] {
  if (node.kind === 'name') return [node];
  if (node.kind === 'cast') return nullersOf(node.value);
  if (node.kind === 'literal' || isOperation(node, 'is null', 'is not null', ':')) return [];
  return node.kind === 'call' && TAKES_NULL.test(node.name) ? [] : node.args.flatMap(nullersOf);
}

const isNegation = (node: ast.Expression): boolean => isOperation(node, 'not', '!=');

/** The columns without which a condition does not hold, for another cause than a negation. */
function requiredBy(node: ast.Expression): string[] {
  if (isOperation(node, 'and')) return node.args.flatMap(requiredBy);
  if (isOperation(node, 'or')) return node.args.map(requiredBy).reduce((a, b) => a.filter((it) => b.includes(it)));
  // `!= ""` asks for a value.
  if (isNegation(node) && !(isOperation(node, '!=') && node.args.some((it) => stringOf(it) === ''))) return [];
  return nullersOf(node).map(({ name }) => name);
}

/** An exclusion, such as `user.name != "root"`, also drops the events that lack the field. */
export function negationsThatDropMissing({ query, commands, columns }: Analysed): Finding[] {
  const nodes = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const tested = nodes.filter((node) => isOperation(node, 'is null', 'is not null')).flatMap(namesIn);
  const minded = new Set(['@timestamp', ...tested.map(({ name }) => name)]);

  const visit = (conjuncts: readonly ast.Expression[], outer: readonly string[]): Finding[] => {
    const required = [...outer, ...conjuncts.flatMap(requiredBy)];
    return conjuncts.flatMap((node) => {
      if (isOperation(node, 'or'))
        return operandsOf(node, 'or').flatMap((it) => visit(operandsOf(it, 'and'), required));
      // Two fields that must differ must both be there.
      if (!isNegation(node) || (isOperation(node, '!=') && node.args.every((it) => namesIn(it).length > 0))) return [];
      const open = nullersOf(node).find(
        (it) => columns.get(it)?.field !== undefined && !minded.has(it.name) && !required.includes(it.name),
      );
      if (!open) return [];
      minded.add(open.name);
      const message = `This also drops rows in which [${open.name}] is missing`;
      const suggestion = `to keep them, add OR ${open.source.text} IS NULL; if that is meant, say ${open.source.text} IS NOT NULL`;
      return warning('negation-drops-missing', node.source, message, suggestion);
    });
  };
  return visit(conjunctsOf(query.commands), []);
}
