import { showCell, type Cell, type Difference, type SideName } from '../compare/index.ts';
import type { Result } from './result.ts';
import { printable, truncate } from './text.ts';

/** What takes no room, and what looks like a space. */
const INVISIBLE = /(?! )[\p{Zs}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]/gu;
/** A reader does not count spaces, nor see one beside a quote. */
const ODD_SPACES = / {2,}|(?<=^…?"|, "|\[") | (?="(?:$|, |\]))/g;
const LEAD = 20;
const MESSAGE_LENGTH = 80;

/** One line in which two texts that differ also look different. */
export function visible(text: string): string {
  const escape = (character: string): string =>
    character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return printable(text)
    .replace(INVISIBLE, escape)
    .replace(ODD_SPACES, (spaces) => '␣'.repeat(spaces.length));
}

function firstDifference(text: string, other: string): number {
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  return /^[\udc00-\udfff]/.test(text.slice(at, at + 1)) ? at - 1 : at;
}

/** A cell in at most `length` characters, which take in the place where it first differs from `other`. */
export function contrasted(cell: Cell, other: Cell | undefined, length: number): string {
  const [text, counterpart] = [cell, other ?? null].map((it) => visible(showCell(it)));
  const at = other === undefined ? 0 : firstDifference(text, counterpart);
  if (text.length <= length || at < length - LEAD) return truncate(text, length);
  return truncate(`…${text.slice(at - LEAD).replace(/^\p{Cs}/u, '')}`, length);
}

/** The cell of one side that a difference is about, if it is about a cell. */
export function cellAt(result: Result, side: SideName, difference: Difference): Cell | undefined {
  const [answer, row] = [result[side], side === 'primary' ? difference.primaryRow : difference.shadowRow];
  return answer?.ok && row !== undefined && difference.column !== undefined
    ? answer.rows[row]?.[difference.column]
    : undefined;
}

/** The message of a difference, worded anew from the answers where it has cut them short. */
export function messageOf(result: Result, difference: Difference): string {
  const [first, second] = (['primary', 'shadow'] as const).map((side) => cellAt(result, side, difference));
  if (first === undefined || second === undefined || !result.primary?.ok || showCell(first) === showCell(second))
    return visible(difference.message);
  const { name } = result.primary.columns[difference.column ?? 0];
  const message = `${visible(name)}: ${contrasted(first, second, MESSAGE_LENGTH)} against ${contrasted(second, first, MESSAGE_LENGTH)}`;
  // Letters of two alphabets, and the two ways to write an accent, look alike.
  const texts = [first, second].map((cell) => visible(showCell(cell)));
  const points = texts.map((text) => text.codePointAt(firstDifference(texts[0], texts[1])) ?? 0);
  const isLetter = points.some((point) => point > 0x7f && /[\p{L}\p{M}]/u.test(String.fromCodePoint(point)));
  return isLetter && first !== null && second !== null
    ? `${message} (${points.map((point) => `U+${point.toString(16).toUpperCase().padStart(4, '0')}`).join(' against ')})`
    : message;
}
