import {
  DATES,
  JsonNumber,
  NUMBERS,
  parseJson,
  type DataType,
  type Json,
  type JsonObject,
} from '../../engine/index.ts';
import type { Random, Weighted } from '../random.ts';
import { values, VALUES, type Values } from './values.ts';

/** One way to map a field. */
export interface FieldKind {
  readonly name: string;
  readonly mapping: JsonObject;
  /** The type of a literal that holds one of its values. */
  readonly type: DataType;
  readonly values: Values;
  /** Settings that change how the field is stored or searched, of which it may get one. */
  readonly variants: readonly JsonObject[];
  readonly isSingleValued?: boolean;
}

const STORAGE: readonly JsonObject[] = [{ index: false }, { doc_values: false }, { index: false, doc_values: false }];

function kind(name: string, type: DataType, more: Partial<FieldKind> = {}): FieldKind {
  return { name, mapping: { type: name }, type, values: VALUES[type] as Values, variants: STORAGE, ...more };
}

function counter(type: DataType): FieldKind {
  const mapping = { type, time_series_metric: 'counter' };
  return kind(`counter_${type}`, type, { mapping, variants: [], isSingleValued: true });
}

/** A type of 9.x whose values are objects, and which has no literals. */
function structured(type: DataType, objects: string): FieldKind {
  return kind(type, type, { values: values(objects), variants: [], isSingleValued: true });
}

const NARROW_FLOATS = values('0.0|1.0|-1.0|0.5|1.5|2.5|0.1|3.14', '-0.0|65504.0|1.0E-7|2049.0');
const TERMS = [...STORAGE, { ignore_above: 3 }, { store: true }, { normalizer: 'lowercase' }];
const KEYWORD_PART = { fields: { raw: { type: 'keyword' } } };

/** How a date of each format is written, from its ISO form. */
const DATE_FORMATS: Readonly<Record<string, (iso: string) => string>> = {
  'yyyy/MM/dd HH:mm:ss': (iso) => `${iso.slice(0, 10).replaceAll('-', '/')} ${iso.slice(11, 19)}`,
  strict_date: (iso) => iso.slice(0, 10),
  epoch_millis: (iso) => String(Date.parse(iso)),
  'epoch_second||strict_date_optional_time': (iso) => String(Math.floor(Date.parse(iso) / 1000)),
};
const DATE_VARIANTS = [...STORAGE, ...Object.keys(DATE_FORMATS).map((format) => ({ format }))];

/** Every index has a field of each. */
export const COMMON_KINDS: readonly FieldKind[] = [
  kind('integer', 'integer', { variants: [...STORAGE, { null_value: 7 }] }),
  kind('long', 'long', { variants: [...STORAGE, { null_value: -1 }] }),
  kind('double', 'double', { variants: [...STORAGE, { null_value: 0.5 }] }),
  kind('keyword', 'keyword', { variants: [...TERMS, { null_value: 'b' }] }),
  kind('boolean', 'boolean', { variants: [...STORAGE, { null_value: false }] }),
  kind('date', 'datetime', { variants: [...DATE_VARIANTS, { null_value: '2024-01-01T00:00:00Z' }] }),
];

export const FIELD_KINDS: readonly FieldKind[] = [
  ...COMMON_KINDS,
  kind('text', 'keyword', {
    variants: [
      KEYWORD_PART,
      { index: false },
      { store: true },
      { fields: { raw: { type: 'keyword', ignore_above: 3 } } },
      { fields: { raw: { type: 'keyword', normalizer: 'lowercase' } } },
    ],
  }),
  kind('date_nanos', 'date_nanos', { variants: DATE_VARIANTS }),
  kind('ip', 'ip', { variants: [...STORAGE, { null_value: '127.0.0.1' }] }),
  kind('version', 'version', { variants: [] }),
  kind('byte', 'integer', { values: values('0|1|2|3|-1|42', '127|-128') }),
  kind('short', 'integer', { values: values('0|1|2|3|-1|255', '32767|-32768') }),
  kind('float', 'double', { values: NARROW_FLOATS }),
  kind('half_float', 'double', { values: NARROW_FLOATS }),
  kind('scaled_float', 'double', { mapping: { type: 'scaled_float', scaling_factor: 100 }, values: NARROW_FLOATS }),
  kind('unsigned_long', 'unsigned_long'),
  kind('wildcard', 'keyword', { variants: [] }),
  kind('match_only_text', 'keyword', { variants: [] }),
  kind('geo_point', 'geo_point'),
  kind('geo_shape', 'geo_shape', { variants: [] }),
  kind('point', 'cartesian_point'),
  kind('shape', 'cartesian_shape', { variants: [] }),
  kind('binary', 'keyword', { values: values('YQ==|YWJj'), variants: [] }),
  counter('integer'),
  counter('long'),
  counter('double'),
  structured('flattened', '{"a":"x"}|{"a":{"b":1},"c":true}|{"a":["y","x"],"a.b":"z"}'),
  structured('histogram', '{"values":[0.5,2],"counts":[3,1]}|{"values":[],"counts":[]}'),
  structured('tdigest', '{"centroids":[-1,4],"counts":[2,2]}|{"centroids":[7],"counts":[1]}'),
  structured(
    'exponential_histogram',
    '{"scale":0,"sum":3,"min":3,"max":3,"positive":{"indices":[1],"counts":[1]}}|{"scale":2}',
  ),
];

/** The kinds that queries can do most with come up most. */
export function weighKinds(kinds: readonly FieldKind[]): Weighted<FieldKind> {
  const isCentral = (it: FieldKind): boolean => COMMON_KINDS.includes(it) || /^(text|ip|date_nanos)$/.test(it.name);
  return kinds.map((it) => [isCentral(it) ? 4 : it.variants.length > 0 ? 1.5 : 1, it]);
}

/** The kinds that a field most often has in the next index, once somebody has changed its mapping. */
export function kinOf({ type }: FieldKind, kinds: readonly FieldKind[]): FieldKind[] {
  const family = [NUMBERS, DATES].find((types) => types.includes(type)) ?? [type, 'keyword'];
  return kinds.filter((it) => family.includes(it.type));
}

export function mappingOf(random: Random, { mapping, variants }: FieldKind): JsonObject {
  return { ...mapping, ...(variants.length > 0 && random.chance(0.4) && random.pick(variants)) };
}

/** A value as a document holds it. */
export function jsonOf({ type }: FieldKind, { format }: JsonObject, text: string): Json {
  if (typeof format === 'string') return DATE_FORMATS[format](text);
  if (NUMBERS.includes(type)) return new JsonNumber(text);
  if (!VALUES[type]) return parseJson(text);
  return type === 'boolean' ? text === 'true' : text;
}
