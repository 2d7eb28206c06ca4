import { EXACT, PRECISIONS, type Certainty, type Precision } from '../common/index.ts';
import { findConversion, findFunction, type SupportedFunction } from '../functions/index.ts';
import { childrenOf, type ast } from '../syntax/index.ts';

/** How far two correct clusters may differ in a column. */
export interface Trait extends Certainty {
  /** It is a float sum or follows one closely, so its last digits depend on the layout of the shards. */
  readonly wobbles?: boolean;
  /** Why it may differ by any amount, although it mostly does not. */
  readonly doubt?: string;
}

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

export function doubtful(doubt: string): Trait {
  return { precision: 'float', doubt };
}

/** Why rows may be kept, grouped or joined otherwise when this decides it. */
export function whyUnsteady({ precision, wobbles, doubt }: Trait): string | undefined {
  if (precision === 'volatile') return 'a value that changes from one run to the next';
  return doubt ?? (wobbles ? 'a floating-point sum' : undefined);
}

export function loosest(traits: readonly Trait[]): Trait {
  const absoluteError = Math.max(0, ...traits.map((trait) => trait.absoluteError ?? 0));
  return {
    precision: PRECISIONS[Math.max(0, ...traits.map(({ precision }) => PRECISIONS.indexOf(precision)))],
    isSet: traits.some(({ isSet }) => isSet),
    wobbles: traits.some(({ wobbles }) => wobbles),
    doubt: traits.find(({ doubt }) => doubt !== undefined)?.doubt,
    ...(absoluteError > 0 && { absoluteError }),
  };
}

export function traitOf(expression: ast.Expression, columnTrait: (name: string) => Trait): Trait {
  if (expression.kind === 'literal') return EXACT;
  if (expression.kind === 'name') return columnTrait(expression.name);
  const definition =
    expression.kind === 'cast'
      ? findConversion(expression.type)
      : findFunction(expression.kind === 'call' ? expression.name : expression.operator);
  if (!definition || definition.kind === 'unsupported') {
    return doubtful(`[${expression.source.text}], which the engine does not know`);
  }
  const args = childrenOf(expression);
  const inputs = args.map((argument) => traitOf(argument, columnTrait));
  return loosest([passedOn(definition, args, inputs), ownTrait(definition, args)]);
}

function ownTrait(definition: SupportedFunction, args: readonly ast.Expression[]): Trait {
  const { kind, name } = definition;
  const precision: Precision = definition.precision ?? 'exact';
  if (kind === 'search' && args.some(readsTheClock)) return doubtful('the time of day');
  if (kind !== 'aggregate') return { precision };
  if (name === 'values') return { precision, isSet: true };
  if (precision === 'float') return { precision, wobbles: true, absoluteError: SUM_ERROR };
  if (precision === 'approximate' && !STABLE_ESTIMATES.has(name)) return doubtful(`${name.toUpperCase()}, an estimate`);
  return { precision };
}

function readsTheClock(argument: ast.Expression): boolean {
  return argument.kind === 'literal' && /\bnow\b/.test(argument.source.text + String(argument.value));
}

/** What a function makes of the uncertainty in its arguments. */
function passedOn(definition: SupportedFunction, args: readonly ast.Expression[], inputs: readonly Trait[]): Trait {
  const { name, kind, valueOrder, precision } = definition;
  const all = loosest(inputs);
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

function roundingStep(decimals: ast.Expression | undefined): number | undefined {
  if (!decimals) return 1;
  return decimals.kind === 'literal' ? 10 ** -Number(decimals.value) : undefined;
}
