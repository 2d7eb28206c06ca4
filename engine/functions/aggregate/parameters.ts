import { dialectHas } from '../../common/index.ts';
import { SIGNED_NUMBERS } from '../../types/index.ts';
import type { CallSite, Parameter } from '../definition.ts';
import { refusal } from '../multivalue/call.ts';
import { checkParameters } from '../type-check.ts';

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

export function checkNotNull(call: CallSite, index: number): string | undefined {
  return call.args[index].constant() === null ? refusal(call, index, 'cannot be null') : undefined;
}

/** For a limit that is known to be a constant integer. */
export function checkPositiveLimit({ source, args }: CallSite): string | undefined {
  const limit = args[1].constant() as number;
  return limit > 0 ? undefined : `Limit must be greater than 0 in [${source.text}], found [${limit}]`;
}

/** Checks the first argument of an aggregate that takes unsigned_long from 9 on. */
export function checkField(call: CallSite, field: Parameter, numbered = false): string | undefined {
  const types = field.types.filter((type) => type !== 'unsigned_long' || dialectHas(call.dialect, '9'));
  return checkParameters({ ...call, args: call.args.slice(0, 1) }, [{ ...field, types }], numbered);
}
