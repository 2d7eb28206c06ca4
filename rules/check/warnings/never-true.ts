import { descendantsOf, expressionsOf, type ast } from '../../../engine/index.ts';
import { warning, type Finding } from '../finding.ts';
import { conjunctsOf, isOperation, operandsOf, stringOf, type Analysed } from './conditions.ts';

type Constant = string | number | bigint | boolean;

/** A test of one column against constants. */
interface Test {
  readonly node: ast.Expression;
  readonly column: ast.Name;
  readonly operator: string;
  readonly values: readonly Constant[];
}

const MIRRORED = new Map(Object.entries({ '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' }));

function testOf(node: ast.Expression): Test | undefined {
  if (node.kind !== 'operation') return undefined;
  if (node.operator === 'not') {
    const inner = testOf(node.args[0]);
    return inner?.operator === '==' ? { ...inner, node, operator: '!=' } : undefined;
  }
  const isMirrored = node.args[0].kind === 'literal' && MIRRORED.has(node.operator);
  const [column, ...rest] = isMirrored ? node.args.toReversed() : node.args;
  const values = rest.flatMap((it) => (it.kind === 'literal' && typeof it.value !== 'object' ? it.value : []));
  const operator = node.operator === 'in' ? '==' : isMirrored ? MIRRORED.get(node.operator) : node.operator;
  if (column.kind !== 'name' || values.length < rest.length || operator === undefined) return undefined;
  return MIRRORED.has(operator) || rest.length === 0 ? { node, column, operator, values } : undefined;
}

const isNumber = (value: Constant): boolean => typeof value === 'number' || typeof value === 'bigint';

/** Two strings may spell one date or one address, and so only numbers are ordered. */
function excludes(a: Test, b: Test): boolean {
  if (a.operator === 'is null') return b.operator !== 'is null';
  const isListed = (value: Constant): boolean => b.values.some((it) => String(it) === String(value));
  if (a.operator === '==' && b.operator === '!=') return a.values.every(isListed);
  if (a.operator === '==' && b.operator === '==')
    return !a.values.some((value) => isListed(value) || /^\d{4}-|^[\da-f]*:[\da-f:]/i.test(String(value)));
  if (![...a.values, ...b.values].every(isNumber)) return false;
  const [bound] = b.values;
  const fails = (value: Constant, isOpen = false): boolean => {
    const isStrict = isOpen || b.operator.length === 1;
    if (b.operator.startsWith('<')) return isStrict ? value >= bound : value > bound;
    return b.operator.startsWith('>') && (isStrict ? value <= bound : value < bound);
  };
  if (a.operator === '==') return a.values.every((value) => fails(value));
  return a.operator.startsWith('>') && b.operator.startsWith('<') && fails(a.values[0], a.operator === '>');
}

function contradictions(conjuncts: readonly ast.Expression[], columns: Analysed['columns']): Finding[] {
  const tests = conjuncts.flatMap((node) => testOf(node) ?? []);
  return tests.flatMap((test, at) => {
    const column = columns.get(test.column);
    const other = tests
      .slice(0, at)
      .find((it) => column && columns.get(it.column) === column && (excludes(it, test) || excludes(test, it)));
    if (!other) return [];
    const message = `This cannot hold together with [${other.node.source.text}]`;
    return warning('never-true', test.node.source, message, 'if either is enough, join them with OR');
  });
}

function hopeless(node: ast.Expression): Finding[] {
  if (isOperation(node, '==', '!=') && node.args.some((it) => it.kind === 'literal' && it.value === null)) {
    const test = node.operator === '==' ? 'IS NULL' : 'IS NOT NULL';
    return [warning('never-true', node.source, 'A comparison with null is never true', `write ${test}`)];
  }
  if (!isOperation(node, '==', 'in', 'like')) return [];
  const [subject, ...values] = node.args;
  const changed = subject.kind === 'call' ? /^to_(lower|upper)$/i.exec(subject.name)?.[1].toLowerCase() : undefined;
  if (changed === undefined) return [];
  return values.flatMap((value) => {
    const text = stringOf(value);
    const wanted = changed === 'lower' ? text?.toLowerCase() : text?.toUpperCase();
    const message = `[${subject.source.text}] is in ${changed} case, and never matches this`;
    return wanted === text ? [] : warning('never-true', value.source, message, `write ${JSON.stringify(wanted)}`);
  });
}

export function conditionsNeverTrue({ query, commands, columns }: Analysed): Finding[] {
  const nodes = commands.flatMap(expressionsOf).flatMap(descendantsOf);
  const chains = nodes.filter((node) => isOperation(node, 'and'));
  const inner = new Set(chains.flatMap(({ args }) => args));
  const groups = [
    conjunctsOf(query.commands),
    ...chains.filter((it) => !inner.has(it)).map((it) => operandsOf(it, 'and')),
  ];
  return [...groups.flatMap((group) => contradictions(group, columns)), ...nodes.flatMap(hopeless)];
}
