import { invalidGeometry, printDouble, type DataType, type Position } from '../../types/index.ts';

/** The globe or the plane. */
export interface Space {
  readonly isGeo: boolean;
  readonly point: DataType;
  readonly shape: DataType;
  /** The position as an index holds it, in 32 bits for each axis. Throws a ValueFailure. */
  snap(position: Position): Position;
  /** Between the positions as an index holds them. In metres on the globe. */
  distance(a: Position, b: Position): number;
}

const CELLS = 2 ** 32;
const LONGITUDE_STEP = 360 / CELLS;
const LATITUDE_STEP = 180 / CELLS;
const EARTH_MEAN_RADIUS = 6_371_008.7714;
const RADIANS = Math.PI / 180;
const LARGEST_FLOAT = 3.4028234663852886e38;

/** Rounds down; the upper end of the range falls into the last cell. */
function snapDegrees(degrees: number, step: number): number {
  return Math.min(Math.floor(degrees / step), CELLS / 2 - 1) * step + 0;
}

export function snapFloat(ordinate: number): number {
  const float = Math.fround(ordinate);
  if (Number.isFinite(float)) return float;
  const limit = printDouble(LARGEST_FLOAT);
  throw invalidGeometry(`invalid value ${printDouble(float)}; must be between -${limit} and ${limit}`);
}

/** Written with cosines, as in Elasticsearch, where points less than a decimetre apart are therefore at distance 0. */
function haversine([lon1, lat1]: Position, [lon2, lat2]: Position): number {
  const [north1, north2] = [lat1 * RADIANS, lat2 * RADIANS];
  const across = Math.cos(north1) * Math.cos(north2) * (1 - Math.cos((lon1 - lon2) * RADIANS));
  const chord = 1 - Math.cos(north1 - north2) + across;
  return 2 * EARTH_MEAN_RADIUS * Math.asin(Math.min(1, Math.sqrt(chord / 2)));
}

export const GLOBE: Space = {
  isGeo: true,
  point: 'geo_point',
  shape: 'geo_shape',
  snap: ([longitude, latitude]) => [snapDegrees(longitude, LONGITUDE_STEP), snapDegrees(latitude, LATITUDE_STEP)],
  distance: (a, b) => haversine(GLOBE.snap(a), GLOBE.snap(b)),
};

const PLANE: Space = {
  isGeo: false,
  point: 'cartesian_point',
  shape: 'cartesian_shape',
  snap: ([x, y]) => [snapFloat(x), snapFloat(y)],
  distance(a, b) {
    const [dx, dy] = [0, 1].map((axis) => Math.fround(a[axis]) - Math.fround(b[axis]));
    return Math.sqrt(dx * dx + dy * dy);
  },
};

export function spaceOf(type: DataType): Space {
  return type === GLOBE.point || type === GLOBE.shape ? GLOBE : PLANE;
}
