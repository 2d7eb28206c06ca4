import { JavaException, ValueFailure } from '../common/index.ts';
import { isSince, type Dialect } from '../dialect/index.ts';
import type { CallSite, Parameter, SupportedFunction } from './definition.ts';
import { prematureArgument } from './earlier-releases.ts';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

/** "second argument", or just "argument" where Elasticsearch does not number it. */
export function argumentName(index: number | undefined): string {
  const ordinal = index === undefined ? undefined : ORDINALS[index];
  return ordinal ? `${ordinal} argument` : 'argument';
}

/** Elasticsearch's usual wording for an argument of the wrong type. */
export function wrongType(call: CallSite, index: number, expects: string, numbered = true): string {
  const { name, type } = call.args[index];
  const which = argumentName(numbered ? index : undefined);
  return `${which} of [${call.source.text}] must be [${expects}], found value [${name}] type [${type}]`;
}

export function parameterAt(parameters: readonly Parameter[], index: number): Parameter {
  return parameters[Math.min(index, parameters.length - 1)];
}

/** The default type check: each argument against its parameter. A function's only parameter is not numbered. */
export function checkParameters(
  call: CallSite,
  parameters: readonly Parameter[],
  numbered = parameters.length > 1,
): string | undefined {
  const index = call.args.findIndex(
    ({ type }, i) => type !== 'null' && !parameterAt(parameters, i).types.includes(type),
  );
  return index < 0 ? undefined : wrongType(call, index, parameterAt(parameters, index).expects, numbered);
}

export function checkCall(definition: SupportedFunction, call: CallSite): string | undefined {
  const problem = definition.check ? definition.check(call) : checkParameters(call, definition.parameters);
  const index = problem === undefined ? prematureArgument(definition, call) : -1;
  if (index < 0) return problem;
  const { expects } = parameterAt(definition.parameters, index);
  return wrongType(
    call,
    index,
    expects.replace(/ or date_nanos|date_nanos(,| or) /, ''),
    definition.parameters.length > 1,
  );
}

const NUMBER_WORDS = ['no', 'one', 'two', 'three', 'four', 'five'];

/** What follows "error building [name]: " when the number of arguments is wrong. */
export function checkArity(definition: SupportedFunction, given: number, dialect: Dialect): string | undefined {
  const parameters = definition.parameters.filter(({ since }) => isSince(dialect, since));
  const least = parameters.filter(({ optional }) => !optional).length;
  const most = parameters.at(-1)?.variadic ? Infinity : parameters.length;
  if (given >= least && given <= most) return undefined;
  const worded = definition.arityMessage?.(given);
  if (worded) return worded;
  const counted = (count: number): string => `${NUMBER_WORDS[count]} argument${count === 1 ? '' : 's'}`;
  if (most === 0) return 'expects no arguments';
  if (most === least) return `expects exactly ${counted(least)}`;
  return most === Infinity
    ? `expects at least ${counted(least)}`
    : `expects ${NUMBER_WORDS[least]} or ${counted(most)}`;
}

export const MULTIVALUE_FAILURE = new ValueFailure(
  JavaException.illegalArgument,
  'single-value function encountered multi-value',
);
