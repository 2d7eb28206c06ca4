import type { ColumnId } from '../columns/index.ts';
import { EXACT, type Certainty } from '../common/index.ts';
import { isCallOf } from '../evaluation/index.ts';
import { loosest, VOLATILE, type Evidence } from './certainties.ts';

function isLoose({ precision }: Certainty): boolean {
  return precision === 'approximate' || precision === 'volatile';
}

/**
 * The engine has run the query. `observed` has what each aggregate says of its own results, and trials will show
 * whether the clock or a last digit matters.
 */
export function withData(observed: ReadonlyMap<ColumnId, Certainty>): Evidence {
  return {
    ofCall(call, inputs, column) {
      if (isCallOf(call, 'now')) return { ...EXACT, needsTrial: true };
      const { precision: declared = 'exact', valueOrder } = 'definition' in call ? call.definition : {};
      const own: Certainty =
        column === undefined ? { precision: declared, isSet: valueOrder === 'freed' } : (observed.get(column) ?? EXACT);
      const given = loosest(inputs);
      if (isLoose(given) || (given.isSet && valueOrder === 'read')) return VOLATILE;
      const { precision } = loosest([own, given]);
      return {
        ...own,
        precision: precision === 'float' && !/double|point|shape/.test(call.type) ? 'exact' : precision,
        isSet: own.isSet || (given.isSet && valueOrder !== 'ignored'),
        needsTrial: given.precision === 'float' || given.needsTrial,
      };
    },
    ofMetadata: () => EXACT,
    whyUnsteady: (certainty) => (isLoose(certainty) ? 'values that the query does not determine' : undefined),
    chosenBy: () => VOLATILE,
  };
}
