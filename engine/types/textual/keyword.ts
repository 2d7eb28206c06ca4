import type { TypeModule } from '../type-module.ts';

const FIRST_SURROGATE = 0xd800;
const AFTER_SURROGATES = 0xe000;

/** Surrogates stand for the highest code points, though U+E000 to U+FFFF are greater as UTF-16 units. */
function rank(unit: number): number {
  return unit >= FIRST_SURROGATE && unit < AFTER_SURROGATES ? unit + 0x10000 : unit;
}

/** The order of the strings' UTF-8 bytes, which is that of their code points. */
export function compareUtf8(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const left = a.charCodeAt(i);
    const right = b.charCodeAt(i);
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

/** A list of strings as Elasticsearch quotes it in an error: by the bytes of each. */
export function printByteLists(texts: readonly string[]): string {
  const bytes = (text: string): string => Array.from(Buffer.from(text), (byte) => byte.toString(16)).join(' ');
  return `[${texts.map((text) => `[${bytes(text)}]`).join(', ')}]`;
}

export const keywordModule: TypeModule<string> = {
  storage: 'boxed',
  parse: (text) => text,
  print: (value) => value,
  toCell: (value) => value,
  compare: compareUtf8,
};
