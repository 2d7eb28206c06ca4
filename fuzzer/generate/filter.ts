import { NUMBERS, SPATIALS, type Json, type JsonObject } from '../../engine/index.ts';
import type { Random } from '../random.ts';
import { jsonOf } from '../world/field-kinds.ts';
import type { Field, Setting } from '../world/generate-world.ts';

const DEEPEST = 2;

/** A request's `filter`, in the Query DSL. */
export function generateFilter(random: Random, setting: Setting, depth = 0): JsonObject {
  const field = random.pick(setting.fields.filter(({ kind }) => !SPATIALS.includes(kind.type)));
  const clauses = (): JsonObject[] => random.several(1, 2, () => generateFilter(random, setting, depth + 1));
  const occurrences = (): string[] => random.sample(['filter', 'must', 'should', 'must_not'], random.between(1, 2));
  return random.oneOf<JsonObject>(
    [10, () => onField(random, field)],
    [depth < DEEPEST ? 4 : 0, () => ({ bool: Object.fromEntries(occurrences().map((it) => [it, clauses()])) })],
    [1, () => ({ ids: { values: random.several(1, 4, () => String(random.pick([1, 2, 3, 4, 101, 102]))) } })],
    [0.5, () => ({ term: { _index: random.pick(setting.tables) } })],
    [0.3, () => ({ [random.pick(['match_all', 'match_none'])]: {} })],
  );
}

function onField(random: Random, { name, kind, mapping, pool }: Field): JsonObject {
  const value = (): Json => jsonOf(kind, mapping, random.pick(pool));
  const bounds = (): string[] => random.pick([['gte'], ['gt'], ['lte'], ['lt'], ['gte', 'lte'], ['gt', 'lt']]);
  const start = (): string => [...random.pick(pool)].slice(0, 2).join('');
  const isString = Number(kind.type === 'keyword');
  return random.oneOf<JsonObject>(
    [3, () => ({ term: { [name]: value() } })],
    [2, () => ({ terms: { [name]: random.several(1, 3, value) } })],
    [
      NUMBERS.includes(kind.type) || kind.type.startsWith('date') ? 6 : 1,
      () => ({ range: { [name]: Object.fromEntries(bounds().map((it) => [it, value()])) } }),
    ],
    [2, () => ({ exists: { field: name } })],
    [1 + isString, () => ({ [random.pick(['match', 'match_phrase'])]: { [name]: value() } })],
    [isString, () => ({ prefix: { [name]: start() } })],
    [isString, () => ({ wildcard: { [name]: { value: `${start()}*`, case_insensitive: random.chance(0.3) } } })],
  );
}
