import {
  DATES,
  REPRESENTABLES,
  SIGNED_NUMBERS,
  SORTABLES,
  descendantsOf,
  type ast,
  type DataType,
} from '../../engine/index.ts';
import { call, column, COUNT_ALL, field, literal, operation } from '../nodes.ts';
import { generateCall, generateCondition, generateValue } from './expressions.ts';
import { generateText, singleLiteral } from './literals.ts';
import { columnsOfType, nameForColumn, pickColumn, type Scope } from './scope.ts';

export function generateStats(scope: Scope): Pick<ast.Stats, 'aggregates' | 'by'> {
  const { random } = scope;
  const by = random.several(0, random.pick([1, 1, 2, 3]), (at) => generateGrouping(scope, at));
  const aggregates = random.several(by.length > 0 && random.chance(0.08) ? 0 : 1, 3, (at) => ({
    ...field(random.chance(0.95) ? nameForColumn(scope, at) : undefined, generateAggregate(scope)),
    where: random.chance(0.18) ? generateCondition(scope) : undefined,
  }));
  return { aggregates, by };
}

function generateAggregate(scope: Scope): ast.Expression {
  const { random, language } = scope;
  const aggregates = language.functions.filter(({ definition }) => definition.kind === 'aggregate');
  const aggregate = (type?: DataType): ast.Expression => {
    const made = generateCall(scope, aggregates, random.pick([1, 1, 2]), type) ?? COUNT_ALL;
    // Half of the aggregates refuse a constant, and a type without a column leaves nothing else to give them.
    const readsColumn = descendantsOf(made).some(({ kind }) => kind === 'name');
    return readsColumn || random.chance(0.25) ? made : aggregate(type);
  };
  const any = (): ast.Expression => aggregate();
  const number = (): ast.Expression => aggregate(random.pick(SIGNED_NUMBERS));
  const operand = (): ast.Expression => (random.chance(0.5) ? number() : singleLiteral(scope, 'integer'));
  return random.oneOf(
    [12, any],
    [2, () => COUNT_ALL],
    [1, () => operation(random.pick(['+', '-', '*', '/', '>']), number(), operand())],
    [0.5, () => call(random.pick(['mv_count', 'mv_max', 'to_string', 'coalesce']), any())],
  );
}

function generateGrouping(scope: Scope, at: number): ast.Field {
  const { random } = scope;
  const columns = columnsOfType(scope, random.chance(0.9) ? SORTABLES : REPRESENTABLES);
  if (columns.length > 0 && random.chance(0.65)) {
    return field(random.chance(0.1) ? `g${at}` : undefined, column(pickColumn(scope, columns).name));
  }
  return field(`g${at}`, (random.chance(0.4) ? generateBucket(scope) : undefined) ?? generateValue(scope));
}

/** Elasticsearch counts up to the number of buckets one by one, so a large number would keep it busy for minutes. */
function generateBucket(scope: Scope): ast.Expression | undefined {
  const { random } = scope;
  const columns = columnsOfType(scope, [...SIGNED_NUMBERS, ...DATES]);
  if (columns.length === 0) return undefined;
  const { name, type } = random.pick(columns);
  const isDate = DATES.includes(type);
  if (random.chance(0.6)) {
    const size = singleLiteral(scope, random.pick(isDate ? ['date_period', 'time_duration'] : ['double', 'integer']));
    return call('bucket', column(name), size);
  }
  const bounds = isDate
    ? [generateText(scope, 'datetime'), generateText(scope, 'datetime')].sort().map((text) => literal('keyword', text))
    : [singleLiteral(scope, type), singleLiteral(scope, type)].sort((a, b) => Number(a.value) - Number(b.value));
  return call('bucket', column(name), literal('integer', random.pick([1, 2, 5, 20, 100])), ...bounds);
}
