const SMALLEST_PLAIN = 1e-3;
const LARGEST_PLAIN = 1e7;

/** Lays out the digits of `toExponential` as Java does: plain from 10^-3 up to 10^7, and always with a fraction. */
function printLikeJava(value: number, exponential: (magnitude: number) => string): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const sign = value < 0 ? '-' : '';
  const magnitude = Math.abs(value);
  const digits = exponential(magnitude);
  if (magnitude >= SMALLEST_PLAIN && magnitude < LARGEST_PLAIN) return sign + withFraction(String(Number(digits)));
  const [mantissa, exponent] = digits.split('e');
  return `${sign}${withFraction(mantissa)}E${Number(exponent)}`;
}

function withFraction(digits: string): string {
  return digits.includes('.') ? digits : `${digits}.0`;
}

/** The fewest digits that tell the value from its neighbours, but at least two: the least double is `4.9E-324`. */
export function printDouble(value: number): string {
  return printLikeJava(value, (magnitude) => {
    const shortest = magnitude.toExponential();
    return shortest.includes('.') ? shortest : magnitude.toExponential(1);
  });
}

export function printFloat(value: number): string {
  return printLikeJava(Math.fround(value), (magnitude) => {
    let fractionDigits = 1;
    while (Math.fround(Number(magnitude.toExponential(fractionDigits))) !== magnitude) fractionDigits++;
    return magnitude.toExponential(fractionDigits);
  });
}

function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const LARGEST_HALF_FLOAT = 65504;

/** The value that a `half_float` field keeps. Elasticsearch rounds to a float first. */
export function toHalfFloat(value: number): number {
  const float = Math.fround(value);
  if (float === 0 || !Number.isFinite(float)) return float;
  const magnitude = Math.abs(float);
  const step = 2 ** (Math.max(Math.floor(Math.log2(magnitude)), -14) - 10);
  const rounded = roundHalfEven(magnitude / step) * step;
  return Math.sign(float) * (rounded > LARGEST_HALF_FLOAT ? Infinity : rounded);
}

/** The order of SORT: -0 comes before 0, and NaN after everything. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  if (a === b) return a === 0 ? Number(Object.is(b, -0)) - Number(Object.is(a, -0)) : 0;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}
