import { NUMBERS } from '../../types/index.ts';
import type { CallSite, Parameter } from '../definition.ts';
import { loneUnsignedLong } from '../operators/index.ts';
import { argumentName, wrongType } from '../type-check.ts';
import { checkOptions, type OptionTypes } from './options.ts';

function checkArgument(call: CallSite, index: number, parameter: Parameter, numbered: boolean): string | undefined {
  const argument = call.args[index];
  const refusal = (rule: string): string =>
    `${argumentName(numbered ? index : undefined)} of [${call.source.text}] ${rule}, received [${argument.name}]`;
  if (argument.type !== 'null' && !parameter.types.includes(argument.type)) {
    return wrongType(call, index, parameter.expects, numbered);
  }
  if (parameter.constant && !argument.foldable) return refusal('must be a constant');
  return argument.type === 'null' || argument.constant() === null ? refusal('cannot be null') : undefined;
}

/** The check of a full-text function: none takes a null, and its query is a constant. */
export function checkSearch(
  call: CallSite,
  parameters: readonly Parameter[],
  options?: OptionTypes,
): string | undefined {
  const numbered = parameters.length > 1 || options !== undefined;
  for (const [index, parameter] of parameters.entries()) {
    const problem = checkArgument(call, index, parameter, numbered);
    if (problem) return problem;
  }
  const extra = call.args.at(parameters.length);
  if (!extra) return options && checkOptions(call, options);
  const rule = extra.type === 'null' ? 'cannot be null' : 'must be a map expression';
  return `${argumentName(parameters.length)} of [${call.source.text}] ${rule}, received [${extra.source.text}]`;
}

/** A string is read as the field's type; a query of any other type must be of the field's kind. */
export function checkQueryFitsField(call: CallSite): string | undefined {
  const [{ type: field }, { type: query }] = call.args;
  if (query === field || query === 'keyword') return undefined;
  if (NUMBERS.includes(field) && NUMBERS.includes(query) && query !== 'unsigned_long') return undefined;
  const kind = NUMBERS.includes(field) ? 'numeric' : field;
  return (
    loneUnsignedLong(call) ??
    `first argument of [${call.source.text}] is [${kind}] so second argument must also be [${kind}] but was [${query}]`
  );
}
