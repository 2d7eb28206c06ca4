import {
  invalidGeometry,
  positionsOf,
  printDouble,
  type Box,
  type Geometry,
  type Position,
} from '../../types/index.ts';
import type { Space } from './space.ts';

/** The smallest box round some positions. On the globe it spans the dateline if that makes it narrower. */
export class Bounds {
  private minY = Infinity;
  private maxY = -Infinity;
  private readonly west = { min: Infinity, max: -Infinity };
  private readonly east = { min: Infinity, max: -Infinity };

  constructor(private readonly space: Space) {}

  add([x, y]: Position): void {
    const half = x < 0 ? this.west : this.east;
    half.min = Math.min(half.min, x);
    half.max = Math.max(half.max, x);
    this.minY = Math.min(this.minY, y);
    this.maxY = Math.max(this.maxY, y);
  }

  box(): Box | undefined {
    const { west, east, minY, maxY } = this;
    if (minY === Infinity) return undefined;
    const [minX, maxX] = [Math.min(west.min, east.min), Math.max(west.max, east.max)];
    const wraps = this.space.isGeo && Number.isFinite(west.max - east.min) && 360 + west.max - east.min < maxX - minX;
    return wraps ? { minX: east.min, maxX: west.max, minY, maxY } : { minX, maxX, minY, maxY };
  }
}

/** Only vertices count, so that the bounds of a wide shape on the globe may be the other way round. */
function verticesOf(space: Space, geometry: Geometry): readonly Position[] {
  if (geometry.kind === 'geometrycollection') return geometry.members.flatMap((member) => verticesOf(space, member));
  if (geometry.kind === 'circle') throw invalidGeometry('Circle is not supported');
  if (geometry.kind === 'bbox' && !space.isGeo && geometry.minX > geometry.maxX) {
    const [minX, maxX] = [geometry.minX, geometry.maxX].map(printDouble);
    throw invalidGeometry(`Invalid cartesian rectangle: minX (${minX}) > maxX (${maxX})`);
  }
  return positionsOf(geometry);
}

/** Throws a ValueFailure. */
export function envelopeOf(space: Space, geometry: Geometry): Box {
  const bounds = new Bounds(space);
  for (const position of verticesOf(space, geometry)) bounds.add(position);
  const box = bounds.box();
  if (!box) throw invalidGeometry('Cannot determine envelope of geometry');
  return box;
}
