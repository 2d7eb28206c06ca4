import type { Box, Path, Position } from '../../types/index.ts';
import { signedArea } from './planar.ts';

const DATELINE = 180;
const FULL_TURN = 360;

/** A box whose west edge lies east of its east edge spans the dateline. */
export function splitBox(box: Box): Box[] {
  if (box.minX <= box.maxX) return [box];
  return [
    { ...box, maxX: DATELINE },
    { ...box, minX: -DATELINE },
  ];
}

/** A clockwise shell that is wider than half the globe, but not as wide as all of it, spans the dateline. */
function spansDateline(shell: Path): boolean {
  const west = shell.reduce((least, [x]) => Math.min(least, x), Infinity);
  const east = shell.reduce((most, [x]) => Math.max(most, x), -Infinity);
  return east - west > DATELINE && east - west !== FULL_TURN && signedArea(shell) < 0;
}

/** What lies west (-1) or east (1) of the dateline, of a ring whose longitudes run from 0 to 360. */
function clip(ring: Path, direction: number): Path {
  const offset = ([x]: Position): number => direction * (x - DATELINE);
  if (!ring.some((position) => offset(position) > 0)) return [];
  const kept: Position[] = [];
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    if (offset(a) >= 0) kept.push(a);
    if (offset(a) * offset(b) < 0) kept.push([DATELINE, a[1] + ((DATELINE - a[0]) / (b[0] - a[0])) * (b[1] - a[1])]);
  }
  return [...kept, kept[0]].map(([x, y]) => [direction > 0 ? x - FULL_TURN : x, y]);
}

/** The rings with longitudes that run on across the dateline, if the polygon spans it. */
export function unwrapPolygon(rings: readonly Path[]): readonly Path[] {
  if (!spansDateline(rings[0])) return rings;
  return rings.map((ring) => ring.map(([x, y]) => [x < 0 ? x + FULL_TURN : x, y]));
}

/** An unwrapped polygon, as one polygon on each side of the dateline that it reaches. */
export function splitPolygon(rings: readonly Path[]): (readonly Path[])[] {
  if (rings[0].every(([x]) => x <= DATELINE)) return [rings];
  return [-1, 1]
    .map((direction) => rings.map((ring) => clip(ring, direction)))
    .filter(([shell]) => shell.length > 0)
    .map((half) => half.filter((ring) => ring.length > 0));
}
