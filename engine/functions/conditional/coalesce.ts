import type { ScalarFunction } from '../definition.ts';
import { Choice } from './choice.ts';
import { checkSameType, firstAndRest, sharedType } from './same-type.ts';

export const coalesce: ScalarFunction = {
  kind: 'scalar',
  name: 'coalesce',
  description: 'The first argument that is not null.',
  parameters: firstAndRest(),
  seesNulls: true,
  check: checkSameType,
  returns: ({ args }) => sharedType(args),
  bind: (call) => ({
    shape: 'block',
    run(input) {
      const choice = new Choice(call, input);
      for (let index = 0; index < call.args.length && choice.open.length > 0; index++) {
        const block = choice.take(index);
        choice.open = choice.open.filter((_, position) => block.count(position) === 0);
      }
      return choice.build();
    },
  }),
};
