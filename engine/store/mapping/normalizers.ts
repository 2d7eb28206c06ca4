import type { JsonObject } from '../../common/index.ts';
import { mappingError } from '../errors.ts';
import { stringsOf } from '../json-members.ts';

export type Normalizer = (text: string) => string;

/** Lucene changes case one code point at a time, so `ß` stays, and a final sigma is not special. */
function byCodePoint(change: Normalizer): Normalizer {
  const changeOne = (character: string): string => {
    const changed = [...change(character)];
    return changed.length === 1 || character === 'İ' ? changed[0] : character;
  };
  return (text) => (/^[ -~]*$/.test(text) ? change(text) : Array.from(text, changeOne).join(''));
}

/** What Unicode does not decompose. */
const FOLDINGS = {
  AE: 'Æ',
  ae: 'æ',
  OE: 'Œ',
  oe: 'œ',
  TH: 'Þ',
  th: 'þ',
  ss: 'ß',
  D: 'ĐÐ',
  d: 'đð',
  H: 'Ħ',
  h: 'ħ',
  i: 'ı',
  L: 'Ł',
  l: 'ł',
  N: 'Ŋ',
  n: 'ŋ',
  O: 'Ø',
  o: 'ø',
  T: 'Ŧ',
  t: 'ŧ',
  "'": '‘’',
  '"': '“”«»',
  '-': '‐‑–—',
};
const FOLDED_LETTERS = new Map(
  Object.entries(FOLDINGS).flatMap(([ascii, letters]) => [...letters].map((letter) => [letter, ascii])),
);

function foldToAscii(text: string): string {
  return text.replace(/\P{ASCII}/gu, (character) => {
    const bare = character.normalize('NFKD').replace(/\p{Mark}/gu, '');
    const folded = FOLDED_LETTERS.get(bare) ?? bare;
    return /^[!-~]+$/.test(folded) && /[\p{Script=Latin}\p{N}\p{P}]/u.test(character) ? folded : character;
  });
}

const FILTERS = new Map<string, Normalizer>([
  ['lowercase', byCodePoint((text) => text.toLowerCase())],
  ['uppercase', byCodePoint((text) => text.toUpperCase())],
  ['asciifolding', foldToAscii],
  ['trim', (text) => text.trim()],
]);

/** Undefined for a normalizer that the index defines and the engine cannot run. */
export function normalizerOf(name: string, field: string, settings: JsonObject): Normalizer | undefined {
  const prefix = `index.analysis.normalizer.${name}.`;
  const keys = Object.keys(settings);
  if (!keys.some((key) => key.startsWith(prefix))) {
    if (name === 'lowercase') return FILTERS.get(name);
    throw mappingError(`normalizer [${name}] not found for field [${field}]`);
  }
  const names = stringsOf(settings[`${prefix}filter`]);
  const isRedefined = (filter: string): boolean =>
    keys.some((key) => key.startsWith(`index.analysis.filter.${filter}.`));
  const filters = names.flatMap((filter) => (isRedefined(filter) ? [] : (FILTERS.get(filter) ?? [])));
  if (filters.length < names.length || stringsOf(settings[`${prefix}char_filter`]).length > 0) return undefined;
  return (text) => filters.reduce((changed, filter) => filter(changed), text);
}
