// Points, segments and rings in the plane. All of them include their boundary.
import { orient2d } from 'robust-predicates';
import type { Path, Position } from '../../types/index.ts';

/** Positive where `c` lies to the left of the way from `a` to `b`, and 0 where the three are in line. */
export function side(a: Position, b: Position, c: Position): number {
  return Math.sign(0 - orient2d(a[0], a[1], b[0], b[1], c[0], c[1]));
}

export function samePosition(a: Position, b: Position): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

function isBetween(a: Position, b: Position, point: Position, axis: number): boolean {
  return point[axis] >= Math.min(a[axis], b[axis]) && point[axis] <= Math.max(a[axis], b[axis]);
}

function isOnSegment(a: Position, b: Position, point: Position): boolean {
  return isBetween(a, b, point, 0) && isBetween(a, b, point, 1) && side(a, b, point) === 0;
}

type SegmentTest = (a: Position, b: Position, c: Position, d: Position) => boolean;

/** Each passes from one side of the other to its other side. */
export const segmentsCross: SegmentTest = (a, b, c, d) =>
  side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;

const segmentsMeet: SegmentTest = (a, b, c, d) =>
  segmentsCross(a, b, c, d) ||
  isOnSegment(a, b, c) ||
  isOnSegment(a, b, d) ||
  isOnSegment(c, d, a) ||
  isOnSegment(c, d, b);

/** A path of one position counts as a segment without length. */
function someSegment(path: Path, test: (a: Position, b: Position) => boolean): boolean {
  if (path.length === 1) return test(path[0], path[0]);
  for (let i = 1; i < path.length; i++) if (test(path[i - 1], path[i])) return true;
  return false;
}

function somePair(first: Path, second: Path, test: SegmentTest): boolean {
  return someSegment(first, (a, b) => someSegment(second, (c, d) => test(a, b, c, d)));
}

export function pathsMeet(first: Path, second: Path): boolean {
  return somePair(first, second, segmentsMeet);
}

export function isOnPath(path: Path, point: Position): boolean {
  return someSegment(path, (a, b) => isOnSegment(a, b, point));
}

/** By the number of times that a ray to the right crosses the ring. */
export function isInRing(ring: Path, point: Position): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    if (isOnSegment(a, b, point)) return true;
    if (a[1] > point[1] !== b[1] > point[1] && side(a, b, point) > 0 === b[1] > a[1]) inside = !inside;
  }
  return inside;
}

export function ringMeetsPath(ring: Path, path: Path): boolean {
  return isInRing(ring, path[0]) || (path.length > 1 && pathsMeet(ring, path));
}

/** As Elasticsearch decides it: a path may leave the ring through the ring's corners. */
export function ringCoversPath(ring: Path, path: Path): boolean {
  return path.every((point) => isInRing(ring, point)) && !somePair(ring, path, segmentsCross);
}

/** Twice the area, negative for a clockwise ring. */
export function signedArea(ring: Path): number {
  let area = 0;
  for (let i = 1; i < ring.length; i++) area += ring[i - 1][0] * ring[i][1] - ring[i - 1][1] * ring[i][0];
  return area;
}
