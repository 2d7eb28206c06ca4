import { expect, it } from 'vitest';
import { javaRegExp } from './java-regexp.ts';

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
