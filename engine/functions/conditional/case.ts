import type { Block } from '../../columns/index.ts';
import { JavaException } from '../../common/index.ts';
import type { DataType } from '../../types/index.ts';
import type { BlockInput, BoundCall, CallSite, ScalarFunction } from '../definition.ts';
import { Choice } from './choice.ts';
import { checkType, sharedType, valueParameter, withWidenedNumbers } from './same-type.ts';

function isCondition({ args }: CallSite, index: number): boolean {
  return index % 2 === 0 && index < args.length - 1;
}

function resultType(call: CallSite): DataType {
  return sharedType(call.args.filter((_, index) => !isCondition(call, index)));
}

function choose(call: BoundCall, input: BlockInput): Block {
  const { args } = call;
  const choice = new Choice(call, input);
  for (let index = 0; index < args.length && choice.open.length > 0; index += 2) {
    if (index === args.length - 1) {
      choice.take(index);
      break;
    }
    const conditions = choice.evaluate(index);
    const met = choice.open.filter((_, position) => {
      if (conditions.count(position) > 1) {
        const at = { source: args[index].source, treatedAs: 'false' } as const;
        input.warn(JavaException.illegalArgument, 'CASE expects a single-valued boolean', at);
      }
      return conditions.get(position) === true;
    });
    if (met.length > 0) choice.take(index + 1, met);
    choice.open = choice.open.filter((_, position) => conditions.get(position) !== true);
  }
  return choice.build();
}

export const caseFunction: ScalarFunction = {
  kind: 'scalar',
  name: 'case',
  description:
    'The value after the first condition that is true, else the last argument if it stands alone, else null.',
  parameters: [
    { name: 'condition', types: ['boolean'], expects: 'boolean' },
    valueParameter('trueValue'),
    { ...valueParameter('elseValue'), optional: true, variadic: true },
  ],
  seesNulls: true,
  check(call) {
    const widened = withWidenedNumbers(call);
    const type = resultType(call);
    return call.args.map((_, i) => checkType(widened, i, isCondition(call, i) ? 'boolean' : type)).find(Boolean);
  },
  returns: resultType,
  bind: (call) => ({ shape: 'block', run: (input) => choose(call, input) }),
};
