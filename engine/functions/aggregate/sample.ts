import { bytesOfValue } from '../../columns/index.ts';
import type { Scalar } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall } from '../definition.ts';
import { typeOfFirst } from '../multivalue/call.ts';

import { COLLECTABLE } from './distinct.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { checkField, checkLimitType, checkLimitValue, LIMIT } from './parameters.ts';

interface Reservoir {
  readonly kept: Scalar[];
  seen: number;
}

function bindSample({ type, args, budget }: BoundCall): Accumulator {
  const limit = args[1].constant() as number;
  const reservoirs: Reservoir[] = [];
  return {
    add([block], rowGroups, groupCount) {
      while (reservoirs.length < groupCount) reservoirs.push({ kept: [], seen: 0 });
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) {
        const reservoir = reservoirs[groups[i]];
        const place = reservoir.seen < limit ? reservoir.seen : Math.floor(Math.random() * (reservoir.seen + 1));
        reservoir.seen++;
        if (place >= limit) continue;
        budget.hold(bytesOfValue(values[i]) - bytesOfValue(reservoir.kept.at(place) ?? null));
        reservoir.kept[place] = values[i];
      }
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => reservoirs.at(group)?.kept ?? null),
    certainty: () => ({ precision: reservoirs.some(({ seen }) => seen > limit) ? 'volatile' : 'exact', isSet: true }),
  };
}

export const sample: AggregateFunction = {
  kind: 'aggregate',
  name: 'sample',
  since: '8.19',
  description: 'At most a given number of the values, chosen at random.',
  parameters: [COLLECTABLE, LIMIT],
  check: (call) => checkField(call, COLLECTABLE, true) ?? checkLimitType(call) ?? checkLimitValue(call),
  returns: typeOfFirst,
  precision: 'volatile',
  valueOrder: 'ignored',
  bind: bindSample,
};
