import { describe, expect, test } from 'vitest';
import { dateFormat } from './date-format.ts';

// What the formats print and parse is tested in csv-spec/, against a real node.
describe('what depends on the version of Java, or is not implemented, is unsupported', () => {
  const refusal = expect.objectContaining({ status: 501, type: 'unsupported_by_engine' });

  test.each([
    ['F', undefined],
    ['B', undefined],
    ['MMM', 'da'],
    ['MMMM', 'sw'],
    ['a', 'fr'],
    ['O', 'fr'],
    ['w', 'en-AU'],
  ])('printing %s in locale %s', (pattern, locale) => {
    expect(() => dateFormat(pattern, { locale }).print(0n)).toThrow(refusal);
  });

  test.each([
    ['HH:mm z', '05:06 CST'],
    ['strict_year', '-0044'],
  ])('parsing by %s the text %s', (pattern, text) => {
    expect(() => dateFormat(pattern, { locale: 'en' }).parse(text)).toThrow(refusal);
  });

  test('but not a pattern that needs nothing of its locale', () => {
    expect(dateFormat('yyyy-MM-dd', { locale: 'sw' }).print(0n)).toBe('1970-01-01');
  });

  test('nor a text that another alternative reads', () => {
    expect(dateFormat('strict_date||epoch_millis').parse('-5')).toBe(-5_000_000n);
  });
});
