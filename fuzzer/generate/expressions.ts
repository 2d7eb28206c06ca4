import {
  dialectHas,
  DATES,
  findConversion,
  NUMBERS,
  parameterAt,
  STRINGS,
  TEMPORAL_AMOUNTS,
  type ast,
  type DataType,
  type Parameter,
} from '../../engine/index.ts';
import { call, cast, column, literal, NULL, operation } from '../nodes.ts';
import type { Weighted } from '../random.ts';
import { VALUES } from '../world/values.ts';
import {
  exampleLiteral,
  generateLiteral,
  generatePattern,
  generateText,
  listLiteral,
  singleLiteral,
} from './literals.ts';
import { columnsOfType, pickColumn, type Scope } from './scope.ts';
import type { Callable, Signature } from './signatures.ts';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

/** Every other function weighs 1. These are what an optimiser rewrites, and where nulls are treated specially. */
const FUNCTION_WEIGHTS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(COMPARISONS.map((name) => [name, 5])),
  ...{ and: 8, or: 8, not: 6, in: 7, 'is null': 3, 'is not null': 3, like: 3, rlike: 2 },
  ...{ coalesce: 4, case: 4, '+': 4, '-': 3, '*': 3, '/': 2, '%': 2, count: 4, sum: 2, min: 2, max: 2 },
  // The answer cannot be checked.
  ...{ now: 0.3, sample: 0.3 },
};

const CONVERTIBLE: readonly DataType[] = [
  'keyword',
  'keyword',
  'long',
  'double',
  'integer',
  'datetime',
  'ip',
  'boolean',
];

/** How readily an argument of the type is made. A type of which there is a column makes for more telling queries. */
function weightOfType(scope: Scope, type: DataType): number {
  if (type !== 'unsupported' && scope.columns.some((it) => it.type === type)) return 1;
  if (TEMPORAL_AMOUNTS.includes(type)) return 0.5;
  if (VALUES[type]) return type === 'text' || !isWritable(scope, type) ? 0 : 0.12;
  return scalarsOf(scope).some(({ definition }) => definition.returns === type) ? 0.02 : 0;
}

/** A literal of most types is a cast, which a release has only with the type. */
function isWritable({ language }: Scope, type: DataType): boolean {
  const conversion = findConversion(type);
  return language.functions.some(({ definition }) => definition === conversion);
}

function scalarsOf({ language }: Scope): Callable[] {
  return language.functions.filter(({ definition }) => definition.kind === 'scalar' || definition.kind === 'operator');
}

/** Calls one of the functions, so that it gives the type, if one is asked for. */
export function generateCall(
  scope: Scope,
  callables: readonly Callable[],
  depth: number,
  type?: DataType,
): ast.Expression | undefined {
  const fits = ({ returns }: Signature): boolean => (type ? returns === type : !TEMPORAL_AMOUNTS.includes(returns));
  const hasTimestamp = scope.columns.some(({ name }) => name === '@timestamp');
  const fitting = callables.filter(
    ({ definition, signatures }) => signatures.some(fits) && (hasTimestamp || !definition.readsTimestamp),
  );
  if (fitting.length === 0) return undefined;
  const callable = scope.random.weighted(fitting.map((it) => [FUNCTION_WEIGHTS[it.definition.name] ?? 1, it]));
  const weights = new Map<DataType, number>();
  const weigh = (it: DataType): number => weights.get(it) ?? weights.set(it, weightOfType(scope, it)).get(it) ?? 0;
  const signatures: Weighted<Signature> = callable.signatures
    .filter(fits)
    .map((it) => [Math.min(1, ...it.args.map(weigh)) * (new Set(it.args).size === 1 ? 2 : 1), it] as const)
    .filter(([weight]) => weight > 0);
  return signatures.length > 0 ? callWith(scope, callable, scope.random.weighted(signatures), depth) : undefined;
}

function callWith(scope: Scope, { definition }: Callable, signature: Signature, depth: number): ast.Expression {
  const { random } = scope;
  const { name, parameters, aliases = [] } = definition;
  const types = [...signature.args];
  if (parameters.at(-1)?.variadic && random.chance(0.25)) {
    if (name === 'case') types.unshift(types[0], types[1]);
    else types.push(...random.several(1, 2, () => types[types.length - 1]));
  }
  // A leading optional parameter that is left out shifts the others.
  const skipped = parameters.at(0)?.optional && types.length === 1 ? parameters.length - 1 : 0;
  const args = types.map((type, at) => {
    if (at > 0 && (name === 'like' || name === 'rlike') && random.chance(0.7)) return generatePattern(scope, name);
    if (at > 0 && [...COMPARISONS, 'in'].includes(name) && VALUES[type] && random.chance(0.6))
      return comparedValue(scope, type);
    if (at === 0 && name.startsWith('mv_') && VALUES[type] && random.chance(0.6)) return multivalue(scope, type);
    return generateArgument(scope, parameterAt(parameters, at + skipped), type, depth - 1);
  });
  if (definition.kind === 'operator') {
    const takesList = name !== 'rlike' || dialectHas(scope.language.dialect, 'rlike_list');
    const isCut = name.endsWith('like') && !(takesList && random.chance(0.2));
    return operation(name as ast.Operator, ...(isCut ? args.slice(0, 2) : args));
  }
  const target = 'convertsTo' in definition ? definition.convertsTo : undefined;
  if (target && args.length === 1 && findConversion(target) && random.chance(0.5)) return cast(args[0], target);
  return call(aliases.length > 0 && random.chance(0.1) ? random.pick(aliases) : name, ...args);
}

/** A constant on the other side of a comparison is what gets pushed down to the index. */
function comparedValue(scope: Scope, type: DataType): ast.Expression {
  if (scope.random.chance(0.06)) return NULL;
  const isReadFromText = [...DATES, 'ip', 'version'].includes(type) && scope.random.chance(0.4);
  return isReadFromText ? literal('keyword', generateText(scope, type)) : singleLiteral(scope, type);
}

function multivalue(scope: Scope, type: DataType): ast.Expression {
  const columns = columnsOfType(scope, [type]).filter(({ name }) => scope.setting.multivalued.includes(name));
  return columns.length > 0 ? column(scope.random.pick(columns).name) : listLiteral(scope, type);
}

function generateArgument(scope: Scope, parameter: Parameter, type: DataType, depth: number): ast.Expression {
  const { examples, constant } = parameter;
  const takesExample = [...STRINGS, ...NUMBERS].includes(type) && (constant || scope.random.chance(0.85));
  if (examples && takesExample) return exampleLiteral(scope.random.pick(examples), type);
  return constant && VALUES[type] ? singleLiteral(scope, type) : generateExpression(scope, type, depth);
}

/** A well-typed expression, of at most `depth` calls within each other where the type allows. */
export function generateExpression(scope: Scope, type: DataType, depth: number): ast.Expression {
  const { random } = scope;
  const columns = columnsOfType(scope, type === 'keyword' ? STRINGS : [type]);
  // A span of time must be a constant.
  const within = TEMPORAL_AMOUNTS.includes(type) ? { ...scope, columns: [] } : scope;
  const share = TEMPORAL_AMOUNTS.includes(type) ? 0.1 : type === 'boolean' ? 0.85 : 0.45;
  const needsCall = columns.length === 0 && !VALUES[type];
  if (needsCall ? depth >= -1 : depth > 0 && random.chance(share)) {
    const made = generateCall(within, scalarsOf(scope), depth, type);
    if (made) return made;
  }
  const unions = scope.columns.filter(({ isUnion }) => isUnion);
  if (unions.length > 0 && CONVERTIBLE.includes(type) && random.chance(0.15)) {
    return cast(column(random.pick(unions).name), type);
  }
  if (needsCall || random.chance(0.025)) return NULL;
  const isColumn = columns.length > 0 && (!VALUES[type] || random.chance(0.8));
  return isColumn ? column(pickColumn(scope, columns).name) : generateLiteral(scope, type);
}

/** An expression of any type. The function is chosen first, so that each comes up about as often. */
export function generateValue(scope: Scope): ast.Expression {
  const { random, columns } = scope;
  const unions = columns.filter(({ isUnion }) => isUnion);
  if (unions.length > 0 && random.chance(0.2)) return cast(column(random.pick(unions).name), random.pick(CONVERTIBLE));
  const made = random.chance(0.88) ? generateCall(scope, scalarsOf(scope), random.pick([1, 1, 2, 2, 3])) : undefined;
  const types = (Object.keys(VALUES) as DataType[]).filter((type) => !TEMPORAL_AMOUNTS.includes(type));
  return made ?? generateExpression(scope, random.weighted(types.map((it) => [weightOfType(scope, it), it])), 0);
}

export function generateCondition(scope: Scope): ast.Expression {
  return generateExpression(scope, 'boolean', scope.random.pick([1, 2, 2, 3]));
}
