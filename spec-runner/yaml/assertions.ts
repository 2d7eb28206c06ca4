import { isJsonArray, isJsonObject, JsonNumber, type Json } from '../../engine/index.ts';
import type { Step } from './read-yaml.ts';
import type { Stash } from './stash.ts';
import { malformed, Stop } from './stop.ts';
import { areEqual, compareNumbers, regExpOf, shown, slashedPattern, textOf } from './values.ts';

type Holds = (actual: Json | undefined, expected: Json) => boolean;

const OF_A_PATH = new Map<string, (actual: Json | undefined) => boolean>([
  ['is_true', isTrue],
  ['is_false', (actual) => !isTrue(actual)],
  ['exists', (actual) => actual !== undefined && actual !== null],
]);

const OF_A_VALUE = new Map<string, Holds>([
  ['match', matches],
  ['length', (actual, expected) => lengthOf(actual) === Number(numberOf(expected).value)],
  ['contains', contains],
  ['close_to', isCloseTo],
  ['gt', ordered((order) => order > 0)],
  ['gte', ordered((order) => order >= 0)],
  ['lt', ordered((order) => order < 0)],
  ['lte', ordered((order) => order <= 0)],
]);

export function isAssertion(kind: string): boolean {
  return OF_A_PATH.has(kind) || OF_A_VALUE.has(kind);
}

/** Throws a Stop if the assertion does not hold of the last response. */
export function assert({ kind, value }: Step, stash: Stash): void {
  const unmet = (path: string, expectation: string, found: string): Stop => {
    const message = `${kind} ${path || '$body'}: ${expectation}found ${found}`;
    return new Stop({ verdict: 'mismatch', differences: [{ kind: 'value', message }] });
  };
  const holdsOfPath = OF_A_PATH.get(kind);
  if (holdsOfPath) {
    if (isJsonObject(value) || isJsonArray(value)) throw malformed(`${kind} takes a path`);
    const path = textOf(value ?? '');
    if (!holdsOfPath(stash.at(path))) throw unmet(path, '', shown(stash.at(path)));
    return;
  }
  if (!isJsonObject(value) || Object.keys(value).length === 0) throw malformed(`${kind} takes { path: value }`);
  for (const [path, written = null] of Object.entries(value)) {
    const [actual, expected] = [stash.at(path), stash.fill(written)];
    if (OF_A_VALUE.get(kind)?.(actual, expected)) continue;
    throw unmet(path, `expected ${shown(expected)}, `, shown(kind === 'length' ? lengthOf(actual) : actual));
  }
}

function isTrue(value: Json | undefined): boolean {
  return value !== undefined && value !== null && !/^(|false|0)$/i.test(textOf(value));
}

function matches(actual: Json | undefined, expected: Json): boolean {
  const pattern = slashedPattern(expected);
  if (pattern === undefined) return areEqual(actual, expected);
  return typeof actual === 'string' && regExpOf(pattern, true).test(actual);
}

function lengthOf(value: Json | undefined): number | undefined {
  if (typeof value === 'string' || isJsonArray(value)) return value.length;
  return isJsonObject(value) ? Object.keys(value).length : undefined;
}

/** A list contains an object if one of its objects has at least those members. */
function contains(actual: Json | undefined, expected: Json): boolean {
  if (typeof actual === 'string') return typeof expected === 'string' && actual.includes(expected);
  const fits = (item: Json): boolean =>
    isJsonObject(item) && isJsonObject(expected)
      ? Object.keys(expected).every((key) => areEqual(item[key], expected[key]))
      : areEqual(item, expected);
  return isJsonArray(actual) && actual.some(fits);
}

function isCloseTo(actual: Json | undefined, expected: Json): boolean {
  if (!isJsonObject(expected)) throw malformed('close_to takes { path: { value, error } }');
  const [value, error] = [expected.value, expected.error].map((number) => Number(numberOf(number).value));
  return actual instanceof JsonNumber && Math.abs(Number(actual.value) - value) <= error;
}

function ordered(holds: (order: number) => boolean): Holds {
  return (actual, expected) => {
    if (typeof actual === 'string' && typeof expected === 'string')
      return holds(Number(actual > expected) - Number(actual < expected));
    return actual instanceof JsonNumber && holds(compareNumbers(actual, numberOf(expected)));
  };
}

function numberOf(value: Json | undefined): JsonNumber {
  if (value instanceof JsonNumber) return value;
  throw malformed(`expected a number, found ${shown(value)}`);
}
