import { SIGNED_NUMBERS } from '../../types/index.ts';
import type { CallSite, Parameter } from '../definition.ts';
import { checkSingleConstant, refusal } from '../multivalue/call.ts';
import { checkParameters, wrongType } from '../type-check.ts';

export const NUMBER: Parameter = {
  name: 'number',
  types: SIGNED_NUMBERS,
  expects: 'numeric except unsigned_long or counter types',
};

export const LIMIT: Parameter = {
  name: 'limit',
  types: ['integer'],
  expects: 'integer',
  constant: true,
  examples: [1, 3, 100],
};

function checkNotNull(call: CallSite, index: number): string | undefined {
  return call.args[index].constant() === null ? refusal(call, index, 'cannot be null') : undefined;
}

export function checkConstant(call: CallSite, index: number): string | undefined {
  return call.args[index].constant() === undefined
    ? refusal(call, index, 'must be a constant')
    : checkNotNull(call, index);
}

/** The second argument, up to its type. */
export function checkLimitType(call: CallSite): string | undefined {
  return checkConstant(call, 1) ?? (call.args[1].type === 'integer' ? undefined : wrongType(call, 1, LIMIT.expects));
}

/** For a limit that is known to be a constant of type integer. */
export function checkLimitValue(call: CallSite): string | undefined {
  const limit = call.args[1].constant();
  if (typeof limit !== 'number') return checkSingleConstant(call, 1);
  return limit > 0 ? undefined : `Limit must be greater than 0 in [${call.source.text}], found [${limit}]`;
}

export function checkField(call: CallSite, field: Parameter, numbered = false): string | undefined {
  return checkParameters({ ...call, args: call.args.slice(0, 1) }, [field], numbered);
}

/** A second argument that tunes the aggregate. Over a constant, Elasticsearch does not mind a multivalue there. */
export function checkSetting(call: CallSite): string | undefined {
  return call.args.every(({ foldable }) => foldable) ? undefined : checkSingleConstant(call, 1);
}
