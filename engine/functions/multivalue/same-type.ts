import { withoutText, type DataType } from '../../types/index.ts';
import type { CallSite, Parameter, ScalarFunction } from '../definition.ts';
import { checkParameters, wrongType } from '../type-check.ts';
import { ANY_FIELD } from './selection.ts';

/** The type of the first argument that has one. */
export function commonType({ args }: CallSite): DataType {
  return withoutText(args.find(({ type }) => type !== 'null')?.type ?? 'null');
}

/** The parameters and the check of a function whose arguments are all of one type, or null. */
export function sameTyped(parameter: Parameter, ...names: string[]): Pick<ScalarFunction, 'parameters' | 'check'> {
  const parameters = names.map((name) => ({ ...parameter, name }));
  return {
    parameters,
    check(call) {
      const common = commonType(call);
      if (!parameter.types.includes(common)) return checkParameters(call, parameters);
      const other = call.args.findIndex(({ type }) => type !== 'null' && withoutText(type) !== common);
      return other < 0 ? undefined : wrongType(call, other, common);
    },
  };
}

export const SAME_TYPED_PAIR = sameTyped(ANY_FIELD, 'field1', 'field2');
