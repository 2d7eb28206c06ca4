import { isJsonObject, JsonNumber, type Json, type JsonObject } from '../../common/index.ts';
import {
  checkedBox,
  checkedLine,
  checkedPolygon,
  checkedRing,
  invalidGeometry,
  type Geometry,
  type Path,
  type Position,
} from './geometry.ts';

export function jsonNumber(json: Json | undefined): number | undefined {
  if (json instanceof JsonNumber) return Number(json.value);
  return typeof json === 'number' || typeof json === 'bigint' ? Number(json) : undefined;
}

export function isJsonArray(json: Json | undefined): json is readonly Json[] {
  return Array.isArray(json);
}

/** GeoJSON, with Elasticsearch's `envelope`, and type names in any letter case. */
export function readGeoJson(json: JsonObject): Geometry {
  if (typeof json.type !== 'string') throw invalidGeometry('Required [type]');
  const kind = json.type.toLowerCase();
  const { coordinates } = json;
  switch (kind) {
    case 'point':
      return { kind, coordinates: readPosition(coordinates) };
    case 'multipoint':
      return { kind, coordinates: readPath(coordinates) };
    case 'linestring':
      return { kind, coordinates: readLine(coordinates) };
    case 'multilinestring':
      return { kind, coordinates: itemsOf(coordinates).map(readLine) };
    case 'polygon':
      return { kind, coordinates: readPolygon(coordinates) };
    case 'multipolygon':
      return { kind, coordinates: itemsOf(coordinates).map(readPolygon) };
    case 'geometrycollection':
      return { kind, members: itemsOf(json.geometries, 'geometries').map(readMember) };
    case 'envelope':
    case 'bbox':
      return readEnvelope(readPath(coordinates));
    case 'circle':
      throw invalidGeometry('CIRCLE geometry is not supported');
    default:
      throw invalidGeometry(`unknown geo_shape [${kind}]`);
  }
}

function itemsOf(json: Json | undefined, name = 'coordinates'): readonly Json[] {
  if (!isJsonArray(json)) throw invalidGeometry(`${name} not included`);
  return json;
}

function readMember(json: Json): Geometry {
  if (!isJsonObject(json)) throw invalidGeometry('geometries must be objects');
  return readGeoJson(json);
}

function readPosition(json: Json | undefined): Position {
  const position = itemsOf(json).map(jsonNumber);
  if (!position.every((ordinate) => ordinate !== undefined)) throw invalidGeometry('geo coordinates must be numbers');
  if (position.length < 2 || position.length > 3) {
    throw invalidGeometry(`expected 2 or 3 coordinates but found: [${position.length}]`);
  }
  return position;
}

function readPath(json: Json | undefined): Path {
  const path = itemsOf(json).map(readPosition);
  if (path.some(({ length }) => length !== path[0].length)) throw invalidGeometry('coordinate dimensions do not match');
  return path;
}

function readLine(json: Json | undefined): Path {
  return checkedLine(readPath(json));
}

function readPolygon(json: Json | undefined): readonly Path[] {
  return checkedPolygon(itemsOf(json).map((ring) => checkedRing(readPath(ring))));
}

function readEnvelope(corners: Path): Geometry {
  if (corners.length !== 2) {
    throw invalidGeometry(`invalid number of points [${corners.length}] provided for an envelope, expected 2`);
  }
  const [[minX, maxY], [maxX, minY]] = corners;
  return checkedBox({ minX, maxX, minY, maxY });
}
