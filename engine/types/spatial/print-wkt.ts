import { printDouble } from '../numeric/index.ts';
import { invalidGeometry, type Geometry, type Path, type Position } from './geometry.ts';

/** WKT as Elasticsearch prints it, uneven spaces included. It cannot hold an empty point. */
export function printWkt(geometry: Geometry): string {
  return `${geometry.kind.toUpperCase()} ${printBody(geometry)}`;
}

function printBody(geometry: Geometry): string {
  switch (geometry.kind) {
    case 'point':
      if (geometry.coordinates.length === 0) throw invalidGeometry('Empty POINT cannot be represented in WKB');
      return `(${printPosition(geometry.coordinates)})`;
    case 'multipoint':
    case 'linestring':
      return printPath(geometry.coordinates);
    case 'multilinestring':
      return bracketed(geometry.coordinates.map(printPath), ',');
    case 'polygon':
      return printRings(geometry.coordinates);
    case 'multipolygon':
      return bracketed(geometry.coordinates.map(printRings), ',');
    case 'geometrycollection':
      return bracketed(geometry.members.map(printWkt), ',');
    case 'bbox':
      return bracketed([geometry.minX, geometry.maxX, geometry.maxY, geometry.minY].map(printDouble), ', ');
    case 'circle':
      return `(${printPosition([...geometry.coordinates.slice(0, 2), geometry.radius, ...geometry.coordinates.slice(2)])})`;
  }
}

function bracketed(items: readonly string[], separator: string): string {
  return items.length === 0 ? 'EMPTY' : `(${items.join(separator)})`;
}

function printPosition(position: Position): string {
  return position.map(printDouble).join(' ');
}

function printPath(path: Path): string {
  return bracketed(path.map(printPosition), ', ');
}

function printRings(rings: readonly Path[]): string {
  return bracketed(rings.map(printPath), ', ');
}
