const DIGIT = /\p{Nd}/u;

function digitValue(digit: string): number {
  // Unicode keeps each script's digits in one run from zero to nine, and runs may follow each other.
  const code = digit.charCodeAt(0);
  let zero = code;
  while (DIGIT.test(String.fromCharCode(zero - 1))) zero--;
  return (code - zero) % 10;
}

/** Java reads whole numbers in the digits of any script. */
export function withAsciiDigits(text: string): string {
  return text.replace(/[\u0660-\uffff]/g, (unit) => (DIGIT.test(unit) ? String(digitValue(unit)) : unit));
}

/** An optional sign and digits, nothing else. */
export function parseWholeNumber(text: string): bigint | undefined {
  const ascii = withAsciiDigits(text);
  return /^[+-]?\d+$/.test(ascii) ? BigInt(ascii) : undefined;
}
