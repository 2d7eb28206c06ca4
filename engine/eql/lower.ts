// From the tree to the typed expressions of the engine.
import { parsingError, unsupported, type Source } from '../common/index.ts';
import { describeArgument, descendants, isCallOf, isConstant, type Expression } from '../evaluation/index.ts';
import { checkArity, checkCall, findConversion, parameterAt, type ScalarFunction } from '../functions/index.ts';
import { numberOf } from '../syntax/index.ts';
import type { DataType, Types } from '../types/index.ts';
import { findEqlFunction } from './functions/index.ts';
import { refuse, UNTYPED, type Scope } from './scope.ts';
import type * as tree from './tree.ts';

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', 'in'];

/** Their values are written as strings. */
export const WRITTEN_AS_STRINGS: Types = ['datetime', 'date_nanos', 'ip', 'version'];

const isNull = ({ type, isUntyped }: Expression): boolean => type === 'null' && !isUntyped;

function typedCall(
  definition: ScalarFunction,
  args: readonly Expression[],
  source: Source,
  { context }: Scope,
): Expression {
  const site = { source, dialect: context.dialect, args: args.map((argument) => describeArgument(argument, context)) };
  const problem = checkCall(definition, site);
  if (problem !== undefined) refuse(source, problem);
  const type = typeof definition.returns === 'function' ? definition.returns(site) : definition.returns;
  const isUntyped = type !== 'boolean' && typeof definition.returns === 'function' && args.some((it) => it.isUntyped);
  return { kind: 'call', definition, args, source, ...(isUntyped ? UNTYPED : { type }) };
}

function converted(value: Expression, type: DataType, scope: Scope): Expression {
  const conversion = findConversion(type);
  return conversion ? typedCall(conversion, [value], value.source, scope) : value;
}

/** Strings stand for dates and addresses where one is needed, and a script reads every whole number as a long. */
function withCasts({ name }: ScalarFunction, args: readonly Expression[], scope: Scope): Expression[] {
  const compared = COMPARISONS.includes(name)
    ? args.find(({ type }) => WRITTEN_AS_STRINGS.includes(type))?.type
    : undefined;
  return args.map((argument, index) => {
    const wanted = name === 'cidr_match' && index === 0 ? 'ip' : compared;
    if (wanted && argument.type === 'keyword' && isConstant(argument)) return converted(argument, wanted, scope);
    return argument.kind === 'column' && argument.type === 'integer' ? converted(argument, 'long', scope) : argument;
  });
}

function checkConstants({ name, parameters }: ScalarFunction, args: readonly Expression[], source: Source): void {
  const varying = args.filter((argument) => !isConstant(argument));
  if (COMPARISONS.includes(name) && varying.length > 1) {
    const offender = varying[1].source;
    refuse(
      offender,
      `Comparisons against fields are not (currently) supported; offender [${offender.text}] in [${name}]`,
    );
  }
  const wrong = varying.find((argument) => parameterAt(parameters, args.indexOf(argument)).constant);
  if (wrong) refuse(source, `argument of [${source.text}] must be a constant, received [${wrong.source.text}]`);
  // Whether such a number is a whole one shows here, and the engine does not know: see number.ts.
  if (
    ['/', 'concat', 'string'].includes(name) &&
    varying.flatMap((argument) => descendants(argument)).some((part) => isCallOf(part, 'number') && !isConstant(part))
  ) {
    throw unsupported(`number() of a field within [${source.text}]`);
  }
}

export function definitionOf({ kind, name, source, args }: tree.Application, { context }: Scope): ScalarFunction {
  const definition =
    findEqlFunction(name, kind === 'operation', context.dialect) ?? refuse(source, `Unknown function [${name}]`);
  const problem = kind === 'call' && checkArity(definition, args.length, context.dialect);
  if (problem) throw parsingError(source, `error building [${name.toLowerCase()}]: ${problem}`);
  return definition;
}

/** `a == null` asks whether there is no value. */
export function nullTest(
  { name, source }: tree.Application,
  args: readonly Expression[],
): tree.Application | undefined {
  const isTest = (name === '==' || name === '!=') && args.some(isNull);
  return isTest ? { kind: 'operation', name: name === '==' ? 'is null' : 'is not null', source, args: [] } : undefined;
}

/** Takes the arguments already lowered. */
export function lowerApplication(node: tree.Application, given: readonly Expression[], scope: Scope): Expression {
  const { source } = node;
  const test = nullTest(node, given);
  if (test)
    return typedCall(
      definitionOf(test, scope),
      [given.find((argument) => !isNull(argument)) ?? given[0]],
      source,
      scope,
    );
  const definition = definitionOf(node, scope);
  const args = withCasts(
    definition,
    given.map((argument) => scope.exact(argument)),
    scope,
  );
  checkConstants(definition, args, source);
  if (node.name !== 'and' && node.name !== 'or') return typedCall(definition, args, source, scope);
  const joined = (parts: readonly Expression[]): Expression => {
    const half = parts.length >> 1;
    return half === 0
      ? parts[0]
      : typedCall(definition, [joined(parts.slice(0, half)), joined(parts.slice(half))], source, scope);
  };
  return joined(args);
}

export function lower(node: tree.Expression, scope: Scope): Expression {
  const { source } = node;
  switch (node.kind) {
    case 'field':
      return scope.field(node);
    case 'number': {
      const { type, value } = numberOf(source.text);
      if (value === Infinity) throw parsingError(source, `Number [${source.text}] is too large`);
      return { kind: 'literal', source, type, value };
    }
    case 'literal': {
      const { value } = node;
      return {
        kind: 'literal',
        source,
        value,
        type: value === null ? 'null' : typeof value === 'string' ? 'keyword' : 'boolean',
      };
    }
    default:
      return lowerApplication(
        node,
        node.args.map((argument) => lower(argument, scope)),
        scope,
      );
  }
}
