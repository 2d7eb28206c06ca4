import { descendantsOf, type ast } from '../syntax/index.ts';
import type { Expression } from '../evaluation/index.ts';
import { reference, type Analysis } from './analysis.ts';
import { checkKeyTypes } from './join-keys.ts';

/** The IN subqueries of a condition that stand under more than AND, OR and NOT, each by that outer expression. */
function enclosing(node: ast.Expression): ast.Expression[] {
  if (node.kind === 'in subquery') return node.args.flatMap(enclosing);
  if (node.kind === 'operation' && ['and', 'or', 'not'].includes(node.operator)) return node.args.flatMap(enclosing);
  return descendantsOf(node).some(({ kind }) => kind === 'in subquery') ? [node] : [];
}

/** Puts a node before the WHERE at hand, which tells for each row whether the subquery has its value. */
export function resolveInSubquery(
  analysis: Analysis,
  { source, query }: ast.InSubquery,
  subject: Expression,
): Expression | undefined {
  const [command] = analysis.scope.rest;
  if (command.kind !== 'where')
    return analysis.fail(source, `IN subquery is not supported in [${command.source.text}]`);
  const [outer] = enclosing(command.condition);
  if (outer)
    return analysis.fail(outer.source, `IN subquery is not supported within other expressions [${outer.source.text}]`);

  let isOpen = false;
  const plan = analysis.branch(() => {
    analysis.follow(analysis, query.commands);
    isOpen = analysis.scope.mayHave !== undefined;
  }, query);
  const { node } = analysis.scope;
  if (!plan || !node) return undefined;
  const [list] = plan.output;
  if (list?.name === '<no-fields>')
    return analysis.fail(source, 'IN subquery cannot reference an index with empty mapping');
  if (plan.output.length !== 1 && !isOpen) {
    const names = plan.output.map(({ name }) => name).join(', ');
    return analysis.fail(source, `IN subquery must return exactly one column, found [${names}]`);
  }
  if (list?.unusable) return analysis.fail(source, list.unusable.message);
  if (!isOpen) checkKeyTypes(analysis, source, { ...subject, name: subject.source.text }, list, false);
  const column = analysis.newColumn(source.text, 'boolean');
  analysis.push({ kind: 'in subquery', source, subject, list: list ?? column, column }, [node, plan.root]);
  return reference(column, source);
}
