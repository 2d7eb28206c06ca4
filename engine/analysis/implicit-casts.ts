import { ElasticsearchError, ValueFailure } from '../common/index.ts';
import { evaluateConstant, isCallOf, isConstant, type Expression } from '../evaluation/index.ts';
import type { ScalarFunction } from '../functions/index.ts';
import {
  NUMBERS,
  STRINGS,
  TEMPORAL_AMOUNTS,
  isList,
  printByteLists,
  typeModule,
  type DataType,
  type Types,
} from '../types/index.ts';
import { upperName, type Analysis } from './analysis.ts';

/** Of the types that a parameter takes, a string literal becomes the first in this list. */
const PREFERENCE: Types = [
  'datetime',
  'date_period',
  'time_duration',
  'double',
  'long',
  'integer',
  'ip',
  'version',
  'geo_point',
  'geo_shape',
  'cartesian_point',
  'cartesian_shape',
  'boolean',
  'unsigned_long',
];

/** What a string literal becomes when it is compared or combined with one of these. */
const WRITTEN_AS_STRINGS: Types = ['datetime', 'date_nanos', 'ip', 'version', 'boolean'];
const BINARY_OPERATORS = ['+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>='];

/** Of all functions, Elasticsearch casts the result of a constant MV_CONCAT as it does a string that is written out. */
function isLikeLiteral(node: Expression): boolean {
  return node.kind === 'literal' || (isCallOf(node, 'mv_concat') && isConstant(node));
}

function targetOf(definition: ScalarFunction, args: readonly Expression[], index: number): DataType | undefined {
  const { name } = definition;
  if (name === 'in') {
    return index > 0 && isConstant(args[index]) && WRITTEN_AS_STRINGS.includes(args[0].type) ? args[0].type : undefined;
  }
  if (!isLikeLiteral(args[index])) return undefined;
  if (BINARY_OPERATORS.includes(name)) {
    const other = args[1 - index].type;
    if (WRITTEN_AS_STRINGS.includes(other)) return other;
    return TEMPORAL_AMOUNTS.includes(other) && (name === '+' || name === '-') ? 'datetime' : undefined;
  }
  if (definition.kind === 'operator' || definition.keepsStrings) return undefined;
  // Where a parameter is repeated, a string is cast like the last string literal among the declared ones.
  const declared = args.slice(0, Math.min(index + 1, definition.parameters.length));
  const model = declared.findLastIndex((it) => isLikeLiteral(it) && it.type === 'keyword');
  if (model < 0) return undefined;
  const { types } = definition.parameters[model];
  return types.some((type) => STRINGS.includes(type)) ? undefined : PREFERENCE.find((type) => types.includes(type));
}

/** Casts the string literals among a call's arguments. Gives nothing, and reports why, if one cannot be read. */
export function castStringLiterals(
  analysis: Analysis,
  definition: ScalarFunction,
  args: readonly Expression[],
): Expression[] | undefined {
  const cast = args.map((argument, index) => {
    const target = argument.type === 'keyword' ? targetOf(definition, args, index) : undefined;
    return target ? castString(analysis, argument, target) : argument;
  });
  return cast.every((argument) => argument !== undefined) ? cast : undefined;
}

/** Elasticsearch finds no type for a list, and passes on Java's words for the null that it then trips over. */
function listFailure(target: DataType): string {
  let [method, variable] = ['typeName', 'detectedType'];
  if (target === 'boolean') [method, variable] = ['isNumeric', 'from'];
  if (target === 'datetime' || NUMBERS.includes(target)) [method, variable] = ['isRationalNumber', 'from'];
  return `Cannot invoke "org.elasticsearch.xpack.esql.core.type.DataType.${method}()" because "${variable}" is null`;
}

function castString(analysis: Analysis, argument: Expression, target: DataType): Expression | undefined {
  const { source } = argument;
  const text = evaluateConstant(argument, analysis.context);
  if (text === null) return { kind: 'literal', type: target, value: null, source };
  const candidates = TEMPORAL_AMOUNTS.includes(target) ? TEMPORAL_AMOUNTS : [target];
  const types = candidates.map(upperName).join(' or ');
  const shown = isList(text) ? printByteLists(text.map(String)) : String(text);
  const failed = (cause: string): undefined =>
    analysis.fail(source, `Cannot convert string [${shown}] to [${types}], error [${cause}]`);
  if (isList(text)) return failed(candidates.length > 1 ? `Cannot parse [${shown}] to ${types}` : listFailure(target));

  let cause = '';
  for (const type of candidates) {
    try {
      return { kind: 'literal', type, value: typeModule(type).parse(String(text), analysis.context), source };
    } catch (failure) {
      if (!(failure instanceof ValueFailure || failure instanceof ElasticsearchError)) throw failure;
      cause ||= failure.message.replace(/^line -?\d+:-?\d+: /, '');
    }
  }
  // A function says for itself that it wanted an amount of time.
  return TEMPORAL_AMOUNTS.includes(target) ? argument : failed(cause);
}
