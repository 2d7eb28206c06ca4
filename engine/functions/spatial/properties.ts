import { unsupported } from '../../common/index.ts';
import { positionsOf, readWkt, type DataType, type Geometry, type Value } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { GEOMETRY } from './parameters.ts';
import { simpleGeometries } from './simple-geometries.ts';

const TYPE_NAMES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];
const DIMENSIONS = { point: 0, linestring: 1, polygon: 2, bbox: 2, circle: 2 } as const;

/** For the cases on which Elastic's documents are silent. */
function undocumented(name: string, what: string): never {
  throw unsupported(`${name.toUpperCase()} of ${what}`);
}

function geometryType({ kind }: Geometry): string {
  const name = TYPE_NAMES.find((candidate) => candidate.toLowerCase() === kind);
  return name ? `ST_${name}` : undocumented('st_geometrytype', `a ${kind.toUpperCase()}`);
}

function dimension(geometry: Geometry): number {
  const members = simpleGeometries(geometry);
  if (members.length === 0) undocumented('st_dimension', 'an empty collection');
  return members.reduce<number>((most, { kind }) => Math.max(most, DIMENSIONS[kind]), 0);
}

function pointCount(geometry: Geometry): number {
  const odd = simpleGeometries(geometry).find(({ kind }) => kind === 'bbox' || kind === 'circle');
  return odd ? undocumented('st_npoints', `a ${odd.kind.toUpperCase()}`) : positionsOf(geometry).length;
}

function define(
  name: string,
  description: string,
  returns: DataType,
  of: (geometry: Geometry) => Value,
): ScalarFunction {
  const run = (values: string[]): Value =>
    values.length === 1 ? of(readWkt(values[0])) : undocumented(name, 'a multivalue');
  return {
    kind: 'scalar',
    name,
    since: '9.4',
    description,
    parameters: [GEOMETRY],
    returns,
    bind: () => ({ shape: 'row', modes: ['list'], run }),
  };
}

export const properties: readonly ScalarFunction[] = [
  define('st_npoints', 'The number of points in a geometry.', 'integer', pointCount),
  define(
    'st_dimension',
    '0 for points, 1 for lines and 2 for areas; for a collection, the greatest.',
    'integer',
    dimension,
  ),
  define('st_geometrytype', 'The kind of a geometry, such as `ST_Polygon`.', 'keyword', geometryType),
  define(
    'st_isempty',
    'Whether a geometry has no points.',
    'boolean',
    (geometry) => positionsOf(geometry).length === 0,
  ),
];
