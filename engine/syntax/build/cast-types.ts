import { parsingError, type Source } from '../../common/index.ts';
import { dialectHas, isSince, type Dialect } from '../../dialect/index.ts';
import { DATA_TYPES, TYPES_SINCE, type DataType } from '../../types/index.ts';

const ALIASES = new Map([
  ['bool', 'boolean'],
  ['int', 'integer'],
  ['string', 'keyword'],
  ['date', 'datetime'],
]);

/** Types that Elasticsearch knows by name, though no column of a result has them. */
const INNER_TYPES = ['byte', 'short', 'float', 'half_float', 'scaled_float', 'object', 'partial_agg'];
/** These are casts by name only: each stands for a function whose result has several types. */
export const RETYPINGS = ['counter', 'gauge'];
/** Types that a query could name before it could read a field of them. */
const KNOWN_EARLY = ['date_nanos', 'aggregate_metric_double', 'dense_vector'];

/** The name of a type, without an alias. */
export function typeNamed(written: string, source: Source, dialect: Dialect): string {
  const name = ALIASES.get(written.toLowerCase()) ?? written.toLowerCase();
  if (RETYPINGS.includes(name) && dialectHas(dialect, 'cast_to_counter_or_gauge')) return name;
  const isEarly = !KNOWN_EARLY.includes(name) && !isSince(dialect, TYPES_SINCE[name as DataType]);
  const isKnown = name !== 'unsupported' && (written.toLowerCase() !== 'date' || dialectHas(dialect, 'cast_to_date'));
  if (isKnown && !isEarly && [...DATA_TYPES, ...INNER_TYPES].includes(name)) return name;
  throw parsingError(source, `Unknown data type named [${written}]`);
}

export function castTarget(name: string, cast: Source): DataType {
  const type = DATA_TYPES.find((known) => known === name);
  if (type) return type;
  throw parsingError(cast, `Unsupported conversion to type [${name.replace(/^_/, '').toUpperCase()}]`);
}
