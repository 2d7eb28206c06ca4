import { parsingError, unsupported, type Source } from '../../common/index.ts';
import { dialectHas, type Dialect } from '../../dialect/index.ts';
import { DATA_TYPES, type DataType } from '../../types/index.ts';

const ALIASES = new Map([
  ['bool', 'boolean'],
  ['int', 'integer'],
  ['string', 'keyword'],
  ['date', 'datetime'],
]);

/** Types that Elasticsearch knows by name, though no column of a result has them. */
const INNER_TYPES = ['byte', 'short', 'float', 'half_float', 'scaled_float', 'object', 'partial_agg'];
const LATER_TYPES = ['geohash', 'geotile', 'geohex', 'date_range', 'histogram', 'exponential_histogram', 'tdigest'];

/** The name of a type, without an alias. */
export function typeNamed(written: string, source: Source, dialect: Dialect): string {
  const name = ALIASES.get(written.toLowerCase()) ?? written.toLowerCase();
  if (dialectHas(dialect, 'later_types') && LATER_TYPES.includes(name)) throw unsupported(`type [${name}]`);
  const isKnown = name !== 'unsupported' && (written.toLowerCase() !== 'date' || dialectHas(dialect, 'cast_to_date'));
  if (isKnown && [...DATA_TYPES, ...INNER_TYPES].includes(name)) return name;
  throw parsingError(source, `Unknown data type named [${written}]`);
}

export function castTarget(name: string, cast: Source): DataType {
  const type = DATA_TYPES.find((known) => known === name);
  if (type) return type;
  throw parsingError(cast, `Unsupported conversion to type [${name.replace(/^_/, '').toUpperCase()}]`);
}
