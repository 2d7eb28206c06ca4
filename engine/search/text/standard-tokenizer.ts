// Word boundaries of Unicode's annex 29. Intl.Segmenter will not do: it splits Chinese and Thai by a dictionary.

/** A longer word is cut into pieces of this many UTF-16 units. */
export const MAX_TOKEN_LENGTH = 255;

const OTHER = ' ';

/** The Word_Break classes, which regular expressions lack, from the properties they have. The first that fits holds. */
const CLASSES: readonly (readonly [string, RegExp])[] = [
  [
    'S',
    /(?=[\p{L}\p{M}\u19da\u19de\u19df\u1aa0-\u1aad\u109e\u109f\uaa77-\uaa79\uaade\uaadf])[\p{sc=Thai}\p{sc=Lao}\p{sc=Myanmar}\p{sc=Khmer}\p{sc=Tai_Le}\p{sc=New_Tai_Lue}\p{sc=Tai_Tham}\p{sc=Tai_Viet}\p{sc=Ahom}]/u,
  ],
  ['K', /[\p{sc=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]/u],
  ['H', /(?=\p{Lo})\p{sc=Hebrew}/u],
  ['N', /[\p{Nd}\u066b]/u],
  ['A', /[\u3005\u303b]/u],
  ['I', /[\p{sc=Han}\p{sc=Hiragana}]/u],
  ['R', /\p{Regional_Indicator}/u],
  [
    'A',
    /(?![\p{Ideographic}\p{M}\uff9e\uff9f])[\p{Alphabetic}\u02c2-\u02d7\u02de\u02df\u02ed\u02ef-\u02ff\u055b\u055c\u055e\u05f3\ua720\ua721\ua789\ua78a\uab5b]/u,
  ],
  ['E', /[\p{Extended_Pictographic}\p{Emoji_Modifier}]/u],
  // Recent versions of Unicode no longer count these stars, chess pieces and cards as pictographs.
  [
    'E',
    /[\u2388\u2605\u2607-\u2612\u2614-\u2685\u2690-\u2705\u270e-\u2712\u2765-\u2767\u{1f000}-\u{1f0ff}\u{1f300}-\u{1f64f}]/u,
  ],
  ['_', /[\p{Pc}\u202f]/u],
  [':', /[:\u00b7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]/u],
  [',', /[,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]/u],
  ['.', /[.\u2018\u2019\u2024\ufe52\uff07\uff0e]/u],
  ["'", /'/],
  ['"', /"/],
];

const EXTENDERS = /(?:(?!\u200b)[\p{M}\p{Cf}\p{Emoji_Modifier}]|\uff9e|\uff9f)*/uy;
const KEYCAP = /[#*]\ufe0f?\u20e3/y;
const ZERO_WIDTH_JOINER = '\u200d';

/** Over the letters of CLASSES: a word, a run of a script without spaces, an ideograph, an emoji or a flag. */
const TOKEN =
  /^(?:_*[AHNK](?:(?<=[AHN_])[AHN]|(?<=[K_])K|(?<=[AHNK_])_|(?<=[AH])[:.'][AH]|(?<=N)[,.']N|(?<=H)(?:"H|'))*|S+|I|E|RR)/;

const knownClasses = new Map<number, string>();

function classOf(codePoint: number): string {
  let letter = knownClasses.get(codePoint);
  if (letter === undefined) {
    const character = String.fromCodePoint(codePoint);
    letter = CLASSES.find(([, pattern]) => pattern.test(character))?.[0] ?? OTHER;
    knownClasses.set(codePoint, letter);
  }
  return letter;
}

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Splits a text into units, each a character with the marks that extend it. `starts` has the text's end as well. */
function unitsOf(text: string): { classes: string; starts: number[] } {
  const classes: string[] = [];
  const starts: number[] = [];
  for (let at = 0; at < text.length;) {
    const codePoint = text.codePointAt(at) ?? 0;
    const letter = codePoint <= 0x2a && endOfMatch(KEYCAP, text, at) > at ? 'E' : classOf(codePoint);
    const isJoined = letter === 'E' && classes.at(-1) === 'E' && text[at - 1] === ZERO_WIDTH_JOINER;
    if (!isJoined) {
      classes.push(letter);
      starts.push(at);
    }
    at += codePoint > 0xffff ? 2 : 1;
    if (letter !== OTHER && text.charCodeAt(at) >= 0x80) at = endOfMatch(EXTENDERS, text, at);
  }
  starts.push(text.length);
  return { classes: classes.join(''), starts };
}

export function standardTokens(text: string): string[] {
  const { classes, starts } = unitsOf(text);
  const tokens: string[] = [];
  for (let first = 0, limit = 1; first < classes.length;) {
    while (limit <= first || starts[limit + 1] - starts[first] <= MAX_TOKEN_LENGTH) limit++;
    const length = classes[first] === OTHER ? 0 : (TOKEN.exec(classes.slice(first, limit))?.[0].length ?? 0);
    if (length > 0) tokens.push(text.slice(starts[first], starts[first + length]));
    first += Math.max(length, 1);
  }
  return tokens;
}
