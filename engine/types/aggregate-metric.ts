import { isJsonObject, JavaException, JsonNumber, ValueFailure, type Json } from '../common/index.ts';
import { printDouble } from './numeric/index.ts';
import { compareNatively, type TypeModule } from './type-module.ts';

const METRICS = ['min', 'max', 'sum', 'value_count'] as const;
export type Metric = (typeof METRICS)[number];

/** A summary of some numbers. A field's mapping may leave out any of the four. */
type Metrics = Partial<Record<Metric, number>>;

function printMetric(metric: Metric, value: number): string {
  if (metric === 'value_count') return String(value);
  return Number.isFinite(value) ? printDouble(value) : `"${printDouble(value)}"`;
}

/** The JSON text that the type is held as. */
export function printMetrics(metrics: Metrics): string {
  const members = METRICS.flatMap((metric) => {
    const value = metrics[metric];
    return value === undefined ? [] : [`"${metric}":${printMetric(metric, value)}`];
  });
  return `{${members.join(',')}}`;
}

export function metricOf(value: string, metric: Metric): number | null {
  const number = (JSON.parse(value) as Partial<Record<Metric, number | string>>)[metric];
  return number === undefined ? null : Number(number);
}

function invalid(message: string): ValueFailure {
  return new ValueFailure(JavaException.illegalArgument, message);
}

/** A document's value, given the metrics that its mapping names. Throws a ValueFailure. */
export function aggregateMetricOf(json: Json, mapped: readonly string[]): string {
  if (!isJsonObject(json)) throw invalid('an aggregate metric must be an object');
  const unknown = Object.keys(json).find((name) => !mapped.includes(name));
  if (unknown !== undefined) throw invalid(`Aggregate metric [${unknown}] does not exist in the mapping`);
  const metrics: Metrics = {};
  for (const metric of METRICS.filter((name) => mapped.includes(name))) {
    const given = json[metric];
    if (typeof given !== 'number' && typeof given !== 'bigint' && !(given instanceof JsonNumber)) {
      throw invalid(`Aggregate metric field must contain a number for each of the metrics [${mapped.join(', ')}]`);
    }
    metrics[metric] = Number(given instanceof JsonNumber ? given.value : given);
  }
  const { min = -Infinity, max = Infinity, value_count: count = 0 } = metrics;
  if (count < 0 || !Number.isInteger(count))
    throw invalid('Aggregate metric [value_count] must be a whole number from 0');
  if (max < min) throw invalid('Aggregate metric field has a [max] value that is smaller than its [min] value');
  return printMetrics(metrics);
}

export const aggregateMetricModule: TypeModule<string> = {
  storage: 'boxed',
  parse() {
    throw invalid('an aggregate_metric_double is not read from a string');
  },
  print: (value) => value,
  toCell: (value) => value,
  compare: compareNatively,
};
