import { isJsonObject, type Json, type JsonObject } from '../../common/index.ts';
import type { DataType } from '../data-type.ts';
import { parseJavaDouble } from '../numeric/index.ts';
import { checkGeographic, invalidGeometry, type Geometry, type Position } from './geometry.ts';
import { GRID_OF } from './grids.ts';
import { printWkt } from './print-wkt.ts';
import { isJsonArray, jsonNumber, readGeoJson } from './read-geojson.ts';
import { readWkt } from './read-wkt.ts';

/**
 * A document's spatial field as ES|QL loads it: from the source, so in the given order, with duplicates and at full
 * precision. With `wraps`, a geo_point beyond the poles or the dateline comes round the globe, unless it is WKT.
 * Throws a ValueFailure.
 */
export function spatialValuesOf(type: DataType, json: Json, wraps = false): string[] {
  if (json === null) return [];
  const isPoint = type === 'geo_point' || type === 'cartesian_point';
  if (isJsonArray(json) && jsonNumber(json.at(0)) === undefined) {
    return json.flatMap((item) => spatialValuesOf(type, item, wraps));
  }
  const place = wraps && type === 'geo_point' && !isWkt(json) ? wrapped : (position: Position) => position;
  const geometry: Geometry = isPoint
    ? { kind: 'point', coordinates: place(readPoint(json, type === 'geo_point')) }
    : readShape(json);
  if (type === 'geo_point' || type === 'geo_shape') checkGeographic(geometry);
  return [printWkt(geometry)];
}

function isWkt(json: Json): boolean {
  return typeof json === 'string' && json.toLowerCase().includes('point');
}

/** The same angle, above -180 and up to 180. */
function centred(degrees: number): number {
  const turn = degrees % 360;
  const positive = turn <= 0 ? turn + 360 : turn;
  return positive > 180 ? positive - 360 : positive;
}

function wrapped([longitude, latitude]: Position): Position {
  if (Math.abs(latitude) <= 90) return [Math.abs(longitude) <= 180 ? longitude : centred(longitude), latitude];
  const angle = centred(latitude);
  if (Math.abs(angle) <= 90) return [centred(longitude), angle];
  return [centred(longitude + 180), Math.sign(angle) * 180 - angle];
}

function readShape(json: Json): Geometry {
  if (isJsonObject(json)) return readGeoJson(json);
  if (typeof json !== 'string') throw invalidGeometry('shape must be an object consisting of type and coordinates');
  const geometry = readWkt(json);
  if (geometry.kind === 'circle') throw invalidGeometry('CIRCLE geometry is not supported');
  return geometry;
}

/** A point field drops the altitude. */
function readPoint(json: Json, isGeo: boolean): Position {
  if (typeof json === 'string') return readPointText(json, isGeo);
  if (isJsonObject(json)) return readPointObject(json, isGeo);
  if (!isJsonArray(json) || json.length < 2 || json.length > 3) {
    throw invalidGeometry(`${isGeo ? 'geo_point' : 'point'} expected`);
  }
  return json.map((item, axis) => ordinateOf(item, axis, isGeo)).slice(0, 2);
}

function ordinateOf(json: Json | undefined, axis: number, isGeo: boolean): number {
  const ordinate = typeof json === 'string' ? parseJavaDouble(json) : jsonNumber(json);
  if (ordinate !== undefined && (isGeo || Number.isFinite(ordinate))) return ordinate;
  throw invalidGeometry(`${(isGeo ? ['longitude', 'latitude', 'z'] : 'xyz')[axis]} must be a number`);
}

function readPointText(text: string, isGeo: boolean): Position {
  if (isWkt(text)) {
    const geometry = readWkt(text);
    if (geometry.kind === 'point') return geometry.coordinates.slice(0, 2);
    throw invalidGeometry(`supports only POINT among WKT primitives, but found ${geometry.kind.toUpperCase()}`);
  }
  if (isGeo && !text.includes(',')) return readGeohash(text);
  const parts = text.split(',');
  if (parts.length < 2 || parts.length > 3) {
    throw invalidGeometry(`failed to parse [${text}], expected 2 or 3 coordinates but found: [${parts.length}]`);
  }
  if (!isGeo) return [ordinateOf(parts[0], 0, false), ordinateOf(parts[1], 1, false)];
  const latitude = ordinateOf(parts[0], 1, true);
  return [ordinateOf(parts[1], 0, true), latitude];
}

function readPointObject(json: JsonObject, isGeo: boolean): Position {
  const axes = isGeo ? ['lon', 'lat'] : ['x', 'y'];
  const allowed = [...axes, 'z', 'type', 'coordinates'];
  const unknown = Object.keys(json).find((key) => !allowed.includes(key));
  if (unknown !== undefined) {
    throw invalidGeometry(`field [${unknown}] not supported - must be one of: ${allowed.join(', ')}`);
  }
  const hasAxes = axes.some((axis) => json[axis] !== undefined);
  if (hasAxes === (json.type !== undefined || json.coordinates !== undefined)) {
    throw invalidGeometry(`field must be either ${isGeo ? 'lat/lon, geohash string' : 'x/y'} or type/coordinates`);
  }
  const missing = (hasAxes ? axes : ['type', 'coordinates']).find((key) => json[key] === undefined);
  if (missing) throw invalidGeometry(`Required [${missing}]`);
  if (hasAxes) return axes.map((name, axis) => ordinateOf(json[name], axis, isGeo));
  if (typeof json.type !== 'string' || json.type.toLowerCase() !== 'point') {
    throw invalidGeometry(`[type] for ${isGeo ? 'geo_point' : 'point'} can only be 'Point'`);
  }
  return readPoint(isJsonArray(json.coordinates) ? json.coordinates : null, isGeo);
}

/** The south-west corner of the cell. */
function readGeohash(hash: string): Position {
  return GRID_OF.geohash.outlineOf(GRID_OF.geohash.parse(hash))[0];
}
