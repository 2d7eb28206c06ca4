import { JavaException, ValueFailure } from '../../common/index.ts';
import { MAX_INTEGER } from '../numeric/index.ts';
import type { TypeModule } from '../type-module.ts';
import { compareUtf8 } from './keyword.ts';

const NUMBER = '(?:0|[1-9]\\d*)';
const PRE_RELEASE_PART = `(?:${NUMBER}|\\d*[a-zA-Z-][0-9a-zA-Z-]*)`;
const SEMANTIC_VERSION = new RegExp(
  `^(${NUMBER}(?:\\.${NUMBER})*)(?:-(${PRE_RELEASE_PART}(?:\\.${PRE_RELEASE_PART})*))?(\\+[0-9a-zA-Z-]+(?:\\.[0-9a-zA-Z-]+)*)?$`,
);

const NUMERIC = '\x01';
const PRE_RELEASE = '\x02';
const RELEASE = '\x03';
const INVALID = '\uffff';
const MAX_DIGITS = 127;

/** With their count in front, numbers order as strings, and before all words. */
function numberKey(digits: string): string {
  return NUMERIC + String.fromCharCode(digits.length) + digits;
}

function sortKey(version: string): string {
  if (version === '') return INVALID;
  const match = SEMANTIC_VERSION.exec(version);
  if (!match) return INVALID + version;
  const [, main, preRelease = '', build = ''] = match;
  const parts = preRelease.split('.');
  if ([...main.split('.'), ...parts].some((part) => part.length > MAX_DIGITS && /^\d+$/.test(part))) {
    return INVALID + version;
  }
  const stage =
    preRelease === ''
      ? RELEASE
      : `${PRE_RELEASE}-${parts.map((part) => (/^\d+$/.test(part) ? numberKey(part) : part)).join('.')}`;
  return main.replace(/\d+/g, numberKey) + stage + build;
}

/** The first three numbers, and those of a pre-release, must fit an integer. */
function parseVersion(text: string): string {
  const [, main = '', preRelease = ''] = SEMANTIC_VERSION.exec(text) ?? [];
  const tooLarge = [...main.split('.', 3), ...preRelease.split('.')].find(
    (part) => /^\d+$/.test(part) && Number(part) > MAX_INTEGER,
  );
  if (tooLarge) throw new ValueFailure(JavaException.numberFormat, `For input string: "${tooLarge}"`);
  return text;
}

/** Nearly any string is a version. Semantic versions order by precedence, and all others after them, as strings. */
export const versionModule: TypeModule<string> = {
  storage: 'boxed',
  parse: parseVersion,
  print: (value) => value,
  toCell: (value) => value,
  compare: (a, b) => (a === b ? 0 : compareUtf8(sortKey(a), sortKey(b))),
};
