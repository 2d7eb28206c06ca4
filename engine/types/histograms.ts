// The three types that summarise a distribution. Each is held as the JSON text that Elasticsearch prints for it.
import {
  isJsonArray,
  isJsonObject,
  JavaException,
  JsonNumber,
  parseJsonKeepingNumbers,
  stringifyJson,
  unsupported,
  ValueFailure,
  type Json,
  type JsonObject,
} from '../common/index.ts';
import { printDouble } from './numeric/index.ts';
import { keywordModule } from './textual/keyword.ts';
import type { TypeModule } from './type-module.ts';

/** So many values between two bounds. A centroid is a bucket whose bounds are equal. */
export interface Bucket {
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

export interface Distribution {
  /** Ascending, and none of them empty. */
  readonly buckets: readonly Bucket[];
  readonly count: number;
  /** These three are undefined if there are no values. */
  readonly min?: number;
  readonly max?: number;
  readonly sum?: number;
}

const FINEST_SCALE = 38;

function invalid(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

function numberAt(object: Json | undefined, name: string): number | undefined {
  const value = isJsonObject(object) ? (object[name] ?? undefined) : undefined;
  const number = value instanceof JsonNumber ? Number(value.value) : typeof value === 'bigint' ? Number(value) : value;
  if (number === undefined || typeof number === 'number') return number;
  throw invalid(`[${name}] must be a number`);
}

/** Two lists that go together, without the places whose count is 0. */
function pairsAt(object: Json | undefined, name: string): [number, number][] {
  const [keys, counts] = [name, 'counts'].map((list) => {
    const items = isJsonObject(object) ? object[list] : [];
    if (!isJsonArray(items)) throw invalid(`expected field called [${list}]`);
    return items.map((item) => numberAt({ [list]: item }, list) ?? NaN);
  });
  if (keys.length !== counts.length) throw invalid(`expected same length from [${name}] and [counts]`);
  if (!counts.every((count) => Number.isInteger(count) && count >= 0)) throw invalid('[counts] elements must be >= 0');
  if (name !== 'indices' && keys.some((key, at) => !(key >= (keys[at - 1] ?? key))))
    throw invalid(`[${name}] values must be in increasing order`);
  return keys
    .map((key, at): [number, number] => [key, counts[at]])
    .filter(([, count]) => count > 0)
    .sort(([a], [b]) => a - b);
}

function bucketsOf(json: JsonObject): Bucket[] {
  const scale = numberAt(json, 'scale');
  if (scale === undefined) {
    return pairsAt(json, json.centroids ? 'centroids' : 'values').map(([value, count]) => ({
      low: value,
      high: value,
      count,
    }));
  }
  const bound = (index: number): number => 2 ** (index * 2 ** -scale);
  const zeros = numberAt(json.zero, 'count') ?? 0;
  return [
    ...pairsAt(json.negative, 'indices')
      .map(([index, count]) => ({ low: -bound(index + 1), high: -bound(index), count }))
      .reverse(),
    ...(zeros > 0 ? [{ low: 0, high: 0, count: zeros }] : []),
    ...pairsAt(json.positive, 'indices').map(([index, count]) => ({
      low: bound(index),
      high: bound(index + 1),
      count,
    })),
  ];
}

/** A summary that the value does not state is estimated from its buckets. */
function distributionIn(json: JsonObject): Distribution {
  const buckets = bucketsOf(json);
  const count = buckets.reduce((total, bucket) => total + bucket.count, 0);
  if (count === 0) return { buckets, count };
  const sum =
    numberAt(json, 'sum') ?? buckets.reduce((total, { low, high, count }) => total + ((low + high) / 2) * count, 0);
  return {
    buckets,
    count,
    sum,
    min: numberAt(json, 'min') ?? buckets[0].low,
    max: numberAt(json, 'max') ?? buckets.at(-1)?.high,
  };
}

export function distributionOf(value: string): Distribution {
  return distributionIn(JSON.parse(value) as JsonObject);
}

const double = (value: number | undefined): Json | undefined =>
  value === undefined ? undefined : new JsonNumber(printDouble(value));

function listsOf(name: string, pairs: readonly (readonly [Json | undefined, number])[]): JsonObject {
  return { [name]: pairs.map(([key]) => key ?? null), counts: pairs.map(([, count]) => count) };
}

function exponentialText(json: JsonObject, { sum, min, max }: Distribution): string {
  const side = (name: string): JsonObject | undefined => {
    const pairs = pairsAt(json[name], 'indices');
    return pairs.length > 0 ? listsOf('indices', pairs) : undefined;
  };
  const [count, threshold] = ['count', 'threshold'].map((name) => numberAt(json.zero, name) || undefined);
  return stringifyJson({
    scale: numberAt(json, 'scale'),
    sum: double(sum),
    min: double(min),
    max: double(max),
    zero: (count ?? threshold) && { count, threshold: double(threshold) },
    positive: side('positive'),
    negative: side('negative'),
  });
}

/** Each centroid becomes the finest bucket that holds it. */
function finestBuckets({ buckets }: Distribution): JsonObject {
  const side = (sign: number): JsonObject => {
    const counts = new Map<number, number>();
    for (const { low, count } of buckets.filter(({ low }) => low * sign > 0)) {
      const index = Math.ceil(Math.log2(low * sign) * 2 ** FINEST_SCALE) - 1;
      counts.set(index, (counts.get(index) ?? 0) + count);
    }
    return listsOf('indices', [...counts]);
  };
  const count = buckets.reduce((total, bucket) => total + (bucket.low === 0 ? bucket.count : 0), 0);
  return { scale: FINEST_SCALE, zero: { count }, positive: side(1), negative: side(-1) };
}

/** A document's value, or a value of one of the other two types, as this type. Throws a ValueFailure. */
export function histogramOf(type: 'histogram' | 'tdigest' | 'exponential_histogram', json: Json): string {
  if (!isJsonObject(json)) throw invalid(`a ${type} must be an object`);
  const scale = numberAt(json, 'scale');
  if (scale !== undefined && !(Number.isInteger(scale) && scale >= -11 && scale <= FINEST_SCALE))
    throw invalid(`scale field must be in range [-11, ${FINEST_SCALE}] but got ${scale}`);
  const distribution = distributionIn(json);
  if (type === 'exponential_histogram')
    return exponentialText(scale === undefined ? finestBuckets(distribution) : json, distribution);
  // Elastic's documents do not say which point of a bucket becomes its centroid.
  if (scale !== undefined) throw unsupported(`an exponential histogram as a ${type}`);
  const { buckets, min, max, sum } = distribution;
  const pairs = buckets.map(({ low, count }) => [double(low), count] as const);
  if (type === 'histogram') return stringifyJson(listsOf('values', pairs));
  return stringifyJson({ min: double(min), max: double(max), sum: double(sum), ...listsOf('centroids', pairs) });
}

const exponentialModule: TypeModule<string> = { ...keywordModule, toCell: (text) => parseJsonKeepingNumbers(text) };

export const histogramModules = {
  histogram: keywordModule,
  tdigest: keywordModule,
  exponential_histogram: exponentialModule,
};
