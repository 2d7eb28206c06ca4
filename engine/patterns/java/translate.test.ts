import { expect, it } from 'vitest';
import { javaRegExp } from './translate.ts';

it.each([
  [String.raw`^\p{Alpha}+$`, 'abC', 'p{Alpha}'],
  [String.raw`^[\p{Digit}_]+\P{Digit}$`, '1_x', '1_2'],
  [String.raw`^\"\p{L}+\"\-]$`, '"Zoë"-]', '"Zo1"-]'],
  [String.raw`^a++b{2}+$`, 'aabb', 'aab'],
  [String.raw`^[*+]\++$`, '+++', '+'],
  [String.raw`\A\Qa.b\E\Rc\z`, 'a.b\r\nc', 'axb\nc'],
  [String.raw`(?ix) a \  b # note`, 'A B', 'ab'],
])('reads %s as Java does', (pattern, matching, other) => {
  expect([matching, other].map((text) => javaRegExp(pattern).test(text))).toEqual([true, false]);
});

it('takes a brace that Java wants escaped, and refuses what is no pattern at all', () => {
  expect(javaRegExp('{"a": .}').test('{"a": 1}')).toBe(true);
  expect(() => javaRegExp('(a')).toThrow('Unterminated group');
});
