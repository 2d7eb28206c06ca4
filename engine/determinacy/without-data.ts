import type { ColumnId } from '../columns/index.ts';
import { EXACT, type Certainty } from '../common/index.ts';
import { argumentsOf, type AggregateExpression, type CallExpression, type Expression } from '../evaluation/index.ts';
import { loosest, VOLATILE, type Evidence } from './certainties.ts';

type Call = CallExpression | AggregateExpression;

/** Sums of terms that cancel end near zero, where a relative tolerance is none. */
const SUM_ERROR = 1e-9;

/** A small change in an argument makes a small change in the result. So it is with all whose precision is `float`. */
const CONTINUOUS = new Set(
  `+ - * / negate abs sqrt to_double to_degrees to_radians coalesce greatest least min max top values
   mv_min mv_max mv_sum mv_avg mv_median mv_first mv_last mv_sort mv_append`.split(/\s+/),
);
const ROUNDING = new Set(['round', 'floor', 'ceil', 'to_integer', 'to_long', 'to_unsigned_long']);
const BLIND_TO_VALUES = new Set(['is null', 'is not null', 'count']);

/** HyperLogLog merges to the same estimate however the rows are spread; a t-digest does not. */
const STABLE_ESTIMATES = new Set(['count_distinct']);

export function doubtful(doubt: string): Certainty {
  return { precision: 'float', doubt };
}

const METADATA = new Map([
  ['_score', VOLATILE],
  ['_id', doubtful('_id, which a cluster may have generated')],
  ['_version', doubtful('_version, which counts the writes to one cluster')],
]);

function whyUnsteady({ precision, wobbles, doubt }: Certainty): string | undefined {
  if (precision === 'volatile') return 'a value that changes from one run to the next';
  return doubt ?? (wobbles ? 'a floating-point sum' : undefined);
}

/** Only the answers of two clusters are at hand. `wholeNumbers` are the columns that they show to hold longs. */
export function withoutData(wholeNumbers: ReadonlySet<ColumnId>): Evidence {
  return {
    ofCall(call, inputs, column) {
      if (call.kind === 'unresolved') return doubtful(`[${call.source.text}], which the engine does not know`);
      if (call.kind === 'search' && argumentsOf(call).some(readsTheClock)) return doubtful('the time of day');
      if (!('definition' in call)) return loosest(inputs);
      const isWhole = call.type === 'long' || (column !== undefined && wholeNumbers.has(column));
      if (call.definition.name === 'sum' && isWhole && !whyUnsteady(inputs[0])) return EXACT;
      return loosest([passedOn(call, loosest(inputs)), ownCertainty(call)]);
    },
    ofMetadata: (name) => METADATA.get(name) ?? EXACT,
    whyUnsteady,
    chosenBy: doubtful,
  };
}

function ownCertainty({ definition: { kind, name, precision = 'exact' } }: Call): Certainty {
  if (kind !== 'aggregate') return { precision };
  if (name === 'sample') return { ...doubtful('SAMPLE, which chooses at random'), isSet: true };
  if (name === 'values') return { precision, isSet: true };
  if (precision === 'float') return { precision, wobbles: true, absoluteError: SUM_ERROR };
  if (precision === 'approximate' && !STABLE_ESTIMATES.has(name)) return doubtful(`${name.toUpperCase()}, an estimate`);
  return { precision };
}

function readsTheClock(argument: Expression): boolean {
  return argument.kind === 'literal' && /\bnow\b/.test(argument.source.text + String(argument.value));
}

/** What a function makes of the uncertainty in its arguments. */
function passedOn({ definition, args }: Call, all: Certainty): Certainty {
  const { name, kind, valueOrder, precision } = definition;
  if (all.precision === 'volatile') return all;
  if (BLIND_TO_VALUES.has(name)) return all.doubt === undefined ? EXACT : doubtful(all.doubt);
  if (all.isSet && valueOrder === 'read') return doubtful('the order of a set of values');
  const input = { ...all, isSet: all.isSet && kind !== 'aggregate' && valueOrder !== 'ignored' };
  if (!input.wobbles || input.doubt !== undefined) return input;

  const isRounded = (input.absoluteError ?? 0) > SUM_ERROR;
  // A condition of CASE that rests on a sum is a comparison, and so already in doubt.
  if (!isRounded && (CONTINUOUS.has(name) || precision === 'float' || name === 'case')) return input;
  const step = !isRounded && ROUNDING.has(name) ? roundingStep(args.at(1)) : undefined;
  if (step !== undefined) return { ...input, absoluteError: step + 2 * SUM_ERROR };
  return { ...doubtful('the last digits of a floating-point sum'), isSet: input.isSet };
}

function roundingStep(decimals: Expression | undefined): number | undefined {
  if (!decimals) return 1;
  return decimals.kind === 'literal' ? 10 ** -Number(decimals.value) : undefined;
}
