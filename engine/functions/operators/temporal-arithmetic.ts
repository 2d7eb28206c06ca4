import { ElasticsearchError, ValueFailure, type Source } from '../../common/index.ts';
import {
  addTemporalAmount,
  DATES,
  sumTemporalAmounts,
  TEMPORAL_AMOUNTS,
  zoneIn,
  type DataType,
  type TemporalAmount,
} from '../../types/index.ts';
import type { BoundCall, CallSite, Kernel } from '../definition.ts';
import { typesOf } from './operands.ts';

/** The type of a sum or difference that involves a date or an amount, if the two operands go together. */
export function temporalResult(left: DataType, right: DataType): DataType | undefined {
  const isAmount = (type: DataType): boolean => type === 'null' || TEMPORAL_AMOUNTS.includes(type);
  if (DATES.includes(left) && isAmount(right)) return left;
  if (DATES.includes(right) && isAmount(left)) return right;
  const [amount, other] = left === 'null' ? [right, left] : [left, right];
  return TEMPORAL_AMOUNTS.includes(amount) && (other === amount || other === 'null') ? amount : undefined;
}

/** A `date_nanos` on the right is let through, and the amount is then taken from it. */
export function checkSubtractionOrder({ args: [left, right] }: CallSite): string | undefined {
  if (right.type !== 'datetime') return undefined;
  return (
    `[-] arguments are in unsupported order: cannot subtract a [DATETIME] value [${right.source.text}] ` +
    `from a [${left.type.toUpperCase()}] amount [${left.source.text}]`
  );
}

/** Amounts are computed before the query runs, so an overflow fails it. */
export function computeAmount(source: Source, compute: () => TemporalAmount): TemporalAmount {
  try {
    return compute();
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    const reason = `arithmetic exception in expression [${source.text}]: [${failure.message}]`;
    throw new ElasticsearchError(400, 'verification_exception', reason);
  }
}

export function temporalKernel(call: BoundCall, sign: 1 | -1): Kernel {
  const { type, source } = call;
  if (type !== 'datetime' && type !== 'date_nanos') {
    return {
      shape: 'row',
      run: (left: TemporalAmount, right: TemporalAmount) =>
        computeAmount(source, () => sumTemporalAmounts(left, right, sign)),
    };
  }
  const zone = zoneIn(call);
  const shift = (date: bigint, amount: TemporalAmount): bigint => addTemporalAmount(type, date, amount, sign, zone);
  const [left] = typesOf(call);
  return { shape: 'row', run: left === type ? shift : (amount: TemporalAmount, date: bigint) => shift(date, amount) };
}
