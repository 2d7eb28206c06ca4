import { REPRESENTABLES, typeModule, type Scalar, type Types } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { orFailQuery } from '../fail-query.ts';
import { conversion, unchanged } from './conversion.ts';

const PRINTABLES: Types = [...REPRESENTABLES, 'aggregate_metric_double'];

/** A number that is too large for a version fails the query. */
function readVersion(text: string): Scalar {
  return orFailQuery(() => typeModule('version').parse(text));
}

export const textualConversions: readonly ScalarFunction[] = [
  conversion({
    name: 'to_string',
    aliases: ['to_str'],
    description: 'Writes a value as a string.',
    to: 'keyword',
    from: Object.fromEntries(PRINTABLES.map((type) => [type, (value: Scalar) => typeModule(type).print(value)])),
  }),
  conversion({
    name: 'to_version',
    aliases: ['to_ver'],
    description: 'Reads a version.',
    to: 'version',
    from: { keyword: readVersion, text: readVersion },
  }),
  conversion({ name: 'to_geopoint', description: 'Reads WKT as a `geo_point`.', to: 'geo_point' }),
  conversion({
    name: 'to_geoshape',
    description: 'Converts WKT or a `geo_point` to a `geo_shape`.',
    to: 'geo_shape',
    from: { geo_point: unchanged },
  }),
  conversion({ name: 'to_cartesianpoint', description: 'Reads WKT as a `cartesian_point`.', to: 'cartesian_point' }),
  conversion({
    name: 'to_cartesianshape',
    description: 'Converts WKT or a `cartesian_point` to a `cartesian_shape`.',
    to: 'cartesian_shape',
    from: { cartesian_point: unchanged },
  }),
];
