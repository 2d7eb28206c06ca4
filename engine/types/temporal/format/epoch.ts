import { fitsLong } from '../../numeric/index.ts';
import type { Layout } from './layout.ts';

/** A count of units since the epoch, where a unit is 10 to the power of `decimals` nanoseconds. */
export function epochLayout(decimals: number): Layout {
  const unit = 10n ** BigInt(decimals);
  const shape = new RegExp(`^(-?)(\\d{1,19})(?:\\.(\\d{0,${decimals}}))?$`);
  return {
    parse(text, { roundUp }) {
      const match = shape.exec(text);
      if (!match) return undefined;
      const [, minus, digits] = match;
      const fraction = match.at(3);
      const whole = BigInt(digits);
      if (!fitsLong(whole)) return undefined;
      const size = fraction ? whole * unit + BigInt(fraction.padEnd(decimals, '0')) : whole * unit;
      const nanos = minus ? -size : size;
      return roundUp && !fraction ? nanos + unit - 1n : nanos;
    },
    print(nanos) {
      const size = nanos < 0n ? -nanos : nanos;
      const fraction = `.${`${size % unit}`.padStart(decimals, '0')}`.replace(/\.?0*$/, '');
      return `${nanos < 0n ? '-' : ''}${size / unit}${fraction}`;
    },
  };
}
