import { positionsOf, type Geometry, type Path } from '../../types/index.ts';

/** Elasticsearch has codes of its own for circles and boxes. */
const CODES = {
  point: 1,
  linestring: 2,
  polygon: 3,
  multipoint: 4,
  multilinestring: 5,
  multipolygon: 6,
  geometrycollection: 7,
  circle: 17,
  bbox: 18,
};
const WITH_ALTITUDE = 1000;
const LITTLE_ENDIAN = Buffer.of(1);

/** Well-known binary. */
export function toWkb(geometry: Geometry): Buffer {
  const code = CODES[geometry.kind] + (positionsOf(geometry)[0]?.length === 3 ? WITH_ALTITUDE : 0);
  return Buffer.concat([LITTLE_ENDIAN, whole(code), bodyOf(geometry)]);
}

function bodyOf(geometry: Geometry): Buffer {
  switch (geometry.kind) {
    case 'point':
      return doubles(geometry.coordinates.length > 0 ? geometry.coordinates : [NaN, NaN]);
    case 'linestring':
      return line(geometry.coordinates);
    case 'polygon':
      return counted(geometry.coordinates.map(line));
    case 'multipoint':
      return counted(geometry.coordinates.map((coordinates) => toWkb({ kind: 'point', coordinates })));
    case 'multilinestring':
      return counted(geometry.coordinates.map((coordinates) => toWkb({ kind: 'linestring', coordinates })));
    case 'multipolygon':
      return counted(geometry.coordinates.map((coordinates) => toWkb({ kind: 'polygon', coordinates })));
    case 'geometrycollection':
      return counted(geometry.members.map(toWkb));
    case 'circle':
      return doubles([...geometry.coordinates, geometry.radius]);
    case 'bbox':
      return doubles([geometry.minX, geometry.maxX, geometry.maxY, geometry.minY]);
  }
}

function line(path: Path): Buffer {
  return counted(path.map(doubles));
}

function counted(parts: readonly Buffer[]): Buffer {
  return Buffer.concat([whole(parts.length), ...parts]);
}

function whole(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function doubles(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 8);
  values.forEach((value, i) => bytes.writeDoubleLE(value, i * 8));
  return bytes;
}
