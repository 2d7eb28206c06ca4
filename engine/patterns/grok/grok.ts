import { ElasticsearchError, illegalArgument, unsupported } from '../../common/index.ts';
import { parseJavaDouble, parseWholeNumber, type DataType, type Scalar } from '../../types/index.ts';
import type { Extractor } from '../extractor.ts';
import { remember } from '../remember.ts';
import { findMatch } from '../slow-matches.ts';
import { compileOniguruma } from './oniguruma.ts';
import { PRODUCT_PATTERNS, STANDARD_PATTERNS } from './standard-patterns.ts';

/** `%{PATTERN:name:type}`. A definition after `=` is allowed, and ignored. */
const REFERENCE = /%\{([A-z0-9]+)(?::([\p{L}\p{Nd}@[\]_:.-]+))?(?:=[^{}]+)?\}/gu;
const MAX_EXPANDED_LENGTH = 100_000;

function expand(pattern: string, whole: string): string {
  return pattern.replace(REFERENCE, (_, name: string, field: string | undefined) => {
    const definition = STANDARD_PATTERNS.get(name);
    if (definition) return `(?${field ? `<${name}:${field}>` : ':'}${expand(definition, whole)})`;
    if (PRODUCT_PATTERNS.test(name)) throw unsupported(`the GROK pattern [${name}]`);
    throw illegalArgument(
      `Invalid pattern [${whole}] for grok: Unable to find pattern [${name}] in Grok's pattern dictionary`,
    );
  });
}

/** A capture that is not of its type fails the query. */
function notANumber(text: string, reason = `For input string: "${text}"`): never {
  throw new ElasticsearchError(400, 'number_format_exception', reason);
}

function wholeNumber(text: string, bits: number): bigint {
  const value = parseWholeNumber(text);
  return value !== undefined && BigInt.asIntN(bits, value) === value ? value : notANumber(text);
}

function decimal(text: string): number {
  if (text.trim() === '') notANumber(text, 'empty String');
  return (
    parseJavaDouble(text) ?? notANumber(text.trim(), /^[+-]?\d*\.\d*\./.test(text) ? 'multiple points' : undefined)
  );
}

interface Conversion {
  readonly type: DataType;
  readonly convert: (text: string) => Scalar;
}

const AS_TEXT: Conversion = { type: 'keyword', convert: (text) => text };
const CONVERSIONS = new Map<string, Conversion>([
  ['int', { type: 'integer', convert: (text) => Number(wholeNumber(text, 32)) }],
  ['long', { type: 'long', convert: (text) => wholeNumber(text, 64) }],
  ['float', { type: 'double', convert: (text) => Math.fround(decimal(text)) }],
  ['double', { type: 'double', convert: decimal }],
  ['boolean', { type: 'boolean', convert: (text) => text.toLowerCase() === 'true' }],
]);

interface Capture extends Conversion {
  readonly name: string;
  readonly groups: readonly string[];
}

function captureOf([label, groups]: [string, readonly string[]]): Capture {
  const parts = label.replace(/:+$/, '').split(':');
  const conversion = parts.length === 3 ? CONVERSIONS.get(parts[2]) : undefined;
  return { name: parts[1] ?? parts[0], groups, ...(conversion ?? AS_TEXT) };
}

function definedTwice(pattern: string, name: string): ElasticsearchError {
  return illegalArgument(
    `Invalid GROK pattern [${pattern}]: the attribute [${name}] is defined multiple times with different types`,
  );
}

const byName = (a: Capture, b: Capture): number => (a.name < b.name ? -1 : Number(a.name > b.name));

/** The first pattern to match, at the earliest place, gives the values. */
const compile = remember((patterns: readonly string[]): { regexp: RegExp; captures: readonly Capture[] } => {
  const whole = patterns.join('|');
  const choices = patterns.map((pattern) => expand(pattern, pattern));
  const expanded = choices.length === 1 ? choices[0] : choices.map((choice) => `(?:${choice})`).join('|');
  if (expanded.length > MAX_EXPANDED_LENGTH) throw unsupported('a GROK pattern this large');
  let compiled;
  try {
    compiled = compileOniguruma(expanded);
  } catch (error) {
    if (!(error instanceof ElasticsearchError) || error.status !== 400) throw error;
    throw illegalArgument(`Invalid grok pattern [${whole}]: [${error.message}]`);
  }
  const captures = [...compiled.groups].map(captureOf).sort(byName);
  // Also two patterns of one type are refused. Only the same pattern may fill a column twice.
  const twice = captures.find(({ name }, index) => name === captures[index + 1]?.name);
  if (twice) throw definedTwice(whole, twice.name);
  return { regexp: compiled.regexp, captures };
});

/** The columns that the patterns make, by name. Throws an ElasticsearchError for a bad pattern. */
export function grokCaptures(patterns: readonly string[]): { name: string; type: DataType }[] {
  return compile(patterns).captures.map(({ name, type }) => ({ name, type }));
}

/** A match can take very long: run the extractor inside `matchPage`. */
export function grokExtractor(patterns: readonly string[]): Extractor {
  const { regexp, captures } = compile(patterns);
  return (text) => {
    const match = findMatch(regexp, text);
    if (!match) return undefined;
    return captures.map(({ groups, convert }) => {
      const values: Scalar[] = [];
      for (const group of groups) {
        const captured = match.groups?.[group];
        if (captured !== undefined) values.push(convert(captured));
      }
      return values.length > 1 ? values : (values[0] ?? null);
    });
  };
}
