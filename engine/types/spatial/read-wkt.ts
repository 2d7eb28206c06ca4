import {
  checkedBox,
  checkedLine,
  checkedMembers,
  checkedPolygon,
  checkedRing,
  invalidGeometry,
  positionsOf,
  type Geometry,
  type Path,
  type Position,
} from './geometry.ts';
import { WktTokens } from './wkt-tokens.ts';

const MAX_NESTING = 1000;
/** Most values are points as they were printed, and are read many times faster without tokens. */
const PRINTED_POINT = /^POINT \((-?\d+\.\d+) (-?\d+\.\d+)\)$/;

/** Elasticsearch's dialect of WKT: with BBOX and CIRCLE, without brackets round a MULTIPOINT's points. What follows the geometry is ignored. */
export function readWkt(text: string): Geometry {
  const point = PRINTED_POINT.exec(text);
  if (point) return { kind: 'point', coordinates: [Number(point[1]), Number(point[2])] };
  return readGeometry(new WktTokens(text), 0);
}

function readGeometry(tokens: WktTokens, depth: number): Geometry {
  const kind = tokens.next().toLowerCase();
  switch (kind) {
    case 'point':
      return { kind, coordinates: isEmpty(tokens) ? [] : closed(tokens, readPoint(tokens)) };
    case 'multipoint':
      return { kind, coordinates: isEmpty(tokens) ? [] : readPath(tokens) };
    case 'linestring':
      return { kind, coordinates: readLine(tokens) };
    case 'multilinestring':
      return { kind, coordinates: readMembers(tokens, readLine, (line) => line.at(0)) };
    case 'polygon':
      return { kind, coordinates: readPolygon(tokens) };
    case 'multipolygon':
      return { kind, coordinates: readMembers(tokens, readPolygon, (rings) => rings.at(0)?.[0]) };
    case 'geometrycollection': {
      if (depth >= MAX_NESTING) throw invalidGeometry(`maximum nested depth of ${MAX_NESTING} exceeded`);
      const readMember = (): Geometry => readGeometry(tokens, depth + 1);
      return { kind, members: readMembers(tokens, readMember, (member) => positionsOf(member).at(0)) };
    }
    case 'bbox':
      return readBox(tokens);
    case 'circle':
      return readCircle(tokens);
    default:
      throw invalidGeometry(`Unknown geometry type: ${kind}`);
  }
}

function isEmpty(tokens: WktTokens): boolean {
  return tokens.expect('EMPTY', '(') === 'EMPTY';
}

function closed<T>(tokens: WktTokens, content: T): T {
  tokens.expect(')');
  return content;
}

/** Items between commas, up to and with the closing bracket. */
function readList<T>(tokens: WktTokens, readItem: (tokens: WktTokens) => T): T[] {
  const items = [readItem(tokens)];
  while (tokens.expect(',', ')') === ',') items.push(readItem(tokens));
  return items;
}

function readMembers<T>(
  tokens: WktTokens,
  readMember: (tokens: WktTokens) => T,
  firstPosition: (member: T) => Position | undefined,
): readonly T[] {
  return isEmpty(tokens) ? [] : checkedMembers(readList(tokens, readMember), firstPosition);
}

function readPosition(tokens: WktTokens): Position {
  const position = [tokens.number(), tokens.number()];
  if (tokens.wordFollows()) position.push(tokens.number());
  return position;
}

/** A point's altitude of NaN stands for none. */
function readPoint(tokens: WktTokens): Position {
  const position = readPosition(tokens);
  return Number.isNaN(position[2]) ? position.slice(0, 2) : position;
}

function readPath(tokens: WktTokens): Path {
  let dimensions: number | undefined;
  return readList(tokens, () => {
    const position = readPosition(tokens);
    dimensions ??= position.length;
    if (position.length !== dimensions) throw invalidGeometry(`coordinate dimensions do not match: ${tokens.current}`);
    return position;
  });
}

function readLine(tokens: WktTokens): Path {
  return isEmpty(tokens) ? [] : checkedLine(readPath(tokens));
}

function readPolygon(tokens: WktTokens): readonly Path[] {
  if (isEmpty(tokens)) return [];
  const rings = readList(tokens, () => {
    tokens.expect('(');
    return readPath(tokens);
  });
  return checkedPolygon(rings.map(checkedRing));
}

function readBox(tokens: WktTokens): Geometry {
  if (isEmpty(tokens)) throw invalidGeometry('Empty ENVELOPE cannot be represented in WKB');
  const [minX, maxX, maxY, minY] = [',', ',', ',', ')'].map((after) => {
    const ordinate = tokens.number();
    tokens.expect(after);
    return ordinate;
  });
  return checkedBox({ minX, maxX, minY, maxY });
}

function readCircle(tokens: WktTokens): Geometry {
  if (isEmpty(tokens)) throw invalidGeometry('Empty CIRCLE cannot be represented in WKB');
  const coordinates = [tokens.number(), tokens.number()];
  const radius = tokens.number();
  if (tokens.wordFollows()) coordinates.push(tokens.number());
  if (radius < 0) throw invalidGeometry('Circle radius cannot be negative');
  return closed(tokens, { kind: 'circle', coordinates, radius });
}
