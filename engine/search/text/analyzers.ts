import { unsupported, type JsonObject } from '../../common/index.ts';
import { normalizerOf } from '../../store/index.ts';
import { MAX_TOKEN_LENGTH, standardTokens } from './standard-tokenizer.ts';

export interface Analyzer {
  /** The terms of a text, at consecutive positions. */
  terms(text: string): string[];
  /** What it does to a text that is not split: a prefix, a pattern, the bound of a range. */
  normalize(text: string): string;
}

const unchanged = (text: string): string => text;

function analyzerOf(tokens: (text: string) => string[], normalize: (text: string) => string): Analyzer {
  return { terms: (text) => tokens(text).map(normalize), normalize };
}

function runsOf(characters: string): (text: string) => string[] {
  const run = new RegExp(`${characters}{1,${MAX_TOKEN_LENGTH}}`, 'gu');
  return (text) => text.match(run) ?? [];
}

/** Leaves a text in one piece, as a keyword field does. */
export function wholeTextAnalyzer(normalize = unchanged): Analyzer {
  return analyzerOf((text) => [text], normalize);
}

export const KEYWORD_ANALYZER = wholeTextAnalyzer();

/** Java's white space leaves out the no-break spaces. */
const nonBlankRuns = runsOf('(?:[^\\p{Z}\\t-\\r\\x1c-\\x1f]|[\\xa0\\u2007\\u202f])');

export function whitespaceAnalyzer(normalize = unchanged): Analyzer {
  return analyzerOf(nonBlankRuns, normalize);
}

const lowerCase = normalizerOf('lowercase', '', {}) ?? unchanged;

const STANDARD_ANALYZER = analyzerOf(standardTokens, lowerCase);

const BUILT_IN = new Map([
  ['default', STANDARD_ANALYZER],
  ['standard', STANDARD_ANALYZER],
  ['simple', analyzerOf(runsOf('\\p{L}'), lowerCase)],
  ['whitespace', whitespaceAnalyzer()],
  ['keyword', KEYWORD_ANALYZER],
]);

const BEYOND_ENGINE = new Set(
  `stop classic pattern fingerprint snowball arabic armenian basque bengali brazilian bulgarian catalan chinese cjk czech
  danish dutch english estonian finnish french galician german greek hindi hungarian indonesian irish italian latvian
  lithuanian norwegian persian portuguese romanian russian serbian sorani spanish swedish thai turkish`.split(/\s+/),
);

function definitionOf(name: string, settings: JsonObject): string[] {
  return Object.keys(settings).filter((key) => key.startsWith(`index.analysis.analyzer.${name}.`));
}

export function definesAnalyzer(name: string, settings: JsonObject): boolean {
  return definitionOf(name, settings).length > 0;
}

/** Undefined if Elasticsearch would know no such analyzer either. */
export function findAnalyzer(name: string, settings: JsonObject): Analyzer | undefined {
  const keys = definitionOf(name, settings);
  if (keys.length === 0 && !BEYOND_ENGINE.has(name)) return BUILT_IN.get(name);
  // An index may give a built-in analyzer another name.
  const type = settings[`index.analysis.analyzer.${name}.type`];
  const renamed = keys.length === 1 && typeof type === 'string' ? BUILT_IN.get(type) : undefined;
  if (!renamed) throw unsupported(`analyzer [${name}]`);
  return renamed;
}
