import { RE2JS } from 're2js';
import {
  isJsonObject,
  JsonNumber,
  matchesAnyWildcard,
  parseJson,
  stringifyJson,
  ValueFailure,
  type Json,
  type JsonObject,
} from '../../common/index.ts';
import { dateFormat, parseJavaDouble } from '../../types/index.ts';
import { entriesOf, flagOf, listOf, objectOf, stringsOf } from '../json-members.ts';
import { NEEDS_DIGITS } from './scalar-readers.ts';

/** What a value looks like, in the words of `match_mapping_type`. */
interface Guess {
  readonly type: 'object' | 'string' | 'long' | 'double' | 'boolean' | 'date';
  readonly format?: string;
}

interface DynamicField {
  readonly definition: JsonObject;
  readonly isRuntime: boolean;
}

const SLASHED_DATES = 'yyyy/MM/dd HH:mm:ss||yyyy/MM/dd';

function parsesAs(format: string, text: string): boolean {
  try {
    dateFormat(format).parse(text);
    return true;
  } catch (failure) {
    if (failure instanceof ValueFailure) return false;
    throw failure;
  }
}

function guessString(root: JsonObject, text: string): Guess {
  // A text that could be a number is never taken for a date.
  if (parseJavaDouble(text) !== undefined) {
    if (!flagOf(root.numeric_detection, false)) return { type: 'string' };
    return { type: /^[+-]?\d{1,18}$/.test(text) ? 'long' : 'double' };
  }
  if (!flagOf(root.date_detection, true)) return { type: 'string' };
  if (root.dynamic_date_formats !== undefined) {
    const format = stringsOf(root.dynamic_date_formats).find((candidate) => parsesAs(candidate, text));
    return { type: format === undefined ? 'string' : 'date', format };
  }
  if (!/^[+-]?\d{4}/.test(text)) return { type: 'string' };
  if (parsesAs('strict_date_optional_time', text)) return { type: 'date' };
  const isSlashed = text.includes('/') && parsesAs(SLASHED_DATES, text);
  return isSlashed ? { type: 'date', format: `${SLASHED_DATES}||epoch_millis` } : { type: 'string' };
}

function guessValue(root: JsonObject, value: Json): Guess {
  if (typeof value === 'number') throw NEEDS_DIGITS;
  if (typeof value === 'string') return guessString(root, value);
  if (value instanceof JsonNumber) return { type: /[.eE]/.test(value.value) ? 'double' : 'long' };
  return { type: typeof value === 'boolean' ? 'boolean' : 'object' };
}

function defaultType({ type }: Guess, isRuntime: boolean): string {
  if (type === 'string') return isRuntime ? 'keyword' : 'text';
  return type === 'double' && !isRuntime ? 'float' : type;
}

function applies(template: JsonObject, name: string, path: string, guess: Guess): boolean {
  const fits = (patterns: string[], text: string): boolean =>
    template.match_pattern === 'regex'
      ? patterns.some((pattern) => RE2JS.matches(pattern, text))
      : matchesAnyWildcard(patterns, text);
  const conditions = [
    ['match', 'unmatch', name, fits],
    ['path_match', 'path_unmatch', path, fits],
    ['match_mapping_type', 'unmatch_mapping_type', guess.type, matchesAnyWildcard],
  ] as const;
  if (template.runtime !== undefined && guess.type === 'object') return false;
  // A template without a condition is used only when a request names it.
  if (conditions.every(([must]) => template[must] === undefined) && template.unmatch_mapping_type === undefined)
    return false;
  return conditions.every(
    ([must, mustNot, text, test]) =>
      (template[must] === undefined || test(stringsOf(template[must]), text)) &&
      !test(stringsOf(template[mustNot]), text),
  );
}

function templateFor(root: JsonObject, name: string, path: string, guess: Guess): JsonObject | undefined {
  return listOf(root.dynamic_templates)
    .map((named) => objectOf(entriesOf(named)[0]?.[1]))
    .find((candidate) => applies(candidate, name, path, guess));
}

const VECTOR_DIMENSIONS = { min: 128, max: 4096 };

/** The definition of an unmapped field that takes an array as one value: by a template, or as a long list of decimals. */
export function dynamicArrayField(
  root: JsonObject,
  name: string,
  path: string,
  items: readonly Json[],
): JsonObject | undefined {
  const mapping = objectOf(templateFor(root, name, path, { type: 'object' })?.mapping);
  if (['geo_point', 'point', 'dense_vector'].includes(mapping.type as string)) return mapping;
  if (items.length < VECTOR_DIMENSIONS.min || items.length > VECTOR_DIMENSIONS.max) return undefined;
  const isVector = items.every(
    (item) => item !== null && dynamicField(root, name, path, item, false).definition.type === 'float',
  );
  return isVector ? { type: 'dense_vector', dims: items.length } : undefined;
}

/** The definition that an unmapped field gets from its first value. `root` has the mapping's own options. */
export function dynamicField(
  root: JsonObject,
  name: string,
  path: string,
  value: Json,
  wantsRuntime: boolean,
): DynamicField {
  const guess = guessValue(root, value);
  const format = guess.format === undefined ? {} : { format: guess.format };
  const template = templateFor(root, name, path, guess);
  if (!template) {
    const isRuntime = wantsRuntime && guess.type !== 'object';
    const type = defaultType(guess, isRuntime);
    const fields = type === 'text' ? { fields: { keyword: { type: 'keyword', ignore_above: 256 } } } : {};
    return { definition: { type, ...format, ...fields }, isRuntime };
  }
  const isRuntime = isJsonObject(template.runtime);
  const type = defaultType(guess, isRuntime);
  const filled = stringifyJson(template.runtime ?? template.mapping)
    .replaceAll('{name}', () => JSON.stringify(name).slice(1, -1))
    .replace(/\{dynamic(?:_t|T)ype\}/g, type);
  const definition = { type, ...objectOf(parseJson(filled)) };
  return { definition: definition.type === 'date' ? { ...format, ...definition } : definition, isRuntime };
}
