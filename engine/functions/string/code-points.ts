const SURROGATE = /[\ud800-\udfff]/;

function unitsAt(text: string, offset: number): number {
  return (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
}

export function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset += unitsAt(text, offset)) count++;
  return count;
}

/** The UTF-16 offset that lies `count` code points after `from`, or the end of the text. */
export function skipCodePoints(text: string, count: number, from = 0): number {
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) offset += unitsAt(text, offset);
  return offset;
}

/** The UTF-16 offset of a position that counts from 1, or from the end if it is negative. 0 is the same as 1. */
export function offsetOfPosition(text: string, position: number): number {
  return skipCodePoints(text, position < 0 ? countCodePoints(text) + position : position - 1);
}
