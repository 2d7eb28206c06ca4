import { invalidGeometry, printDouble, type Path, type Position } from '../../types/index.ts';
import { samePosition, segmentsCross, side } from './planar.ts';

type Edge = readonly [Position, Position];

function edgesOf(ring: Path): Edge[] {
  return ring.slice(1).map((end, i) => [ring[i], end]);
}

/** Where the lines through two edges meet, by Cramer's rule. */
function crossing(first: Edge, second: Edge): Position {
  const [[a1, b1, c1], [a2, b2, c2]] = [first, second].map(([[x1, y1], [x2, y2]]) => [
    y2 - y1,
    x1 - x2,
    (y2 - y1) * x1 + (x1 - x2) * y1,
  ]);
  const determinant = a1 * b2 - a2 * b1;
  return [(b2 * c1 - b1 * c2) / determinant, (a1 * c2 - a2 * c1) / determinant];
}

/** Without the positions that are in line with their neighbours, and so without spikes. Empty if it has no area. */
function cornersOf(ring: Path): Path {
  const corners: Position[] = [];
  const isStraight = (a: number, b: number, c: Position): boolean =>
    corners.length >= 2 && side(corners.at(a) ?? c, corners.at(b) ?? c, c) === 0;
  for (const position of ring) {
    while (isStraight(-2, -1, position)) corners.pop();
    if (corners.length !== 1 || !samePosition(corners[0], position)) corners.push(position);
  }
  corners.pop();
  while (corners.length >= 3) {
    if (isStraight(-1, 0, corners[1])) corners.shift();
    else if (isStraight(-2, -1, corners[0])) corners.pop();
    else return [...corners, corners[0]];
  }
  return [];
}

function checkNoCrossing(rings: readonly Path[]): void {
  const edges = rings.flatMap(edgesOf);
  const west = ([a, b]: Edge): number => Math.min(a[0], b[0]);
  const fromWest = edges.map((_, i) => i).sort((i, j) => west(edges[i]) - west(edges[j]));
  let first: readonly [number, number] | undefined;
  for (const [at, i] of fromWest.entries()) {
    const east = Math.max(edges[i][0][0], edges[i][1][0]);
    for (let next = at + 1; next < edges.length && west(edges[fromWest[next]]) <= east; next++) {
      const j = fromWest[next];
      if (!segmentsCross(...edges[i], ...edges[j])) continue;
      const pair = [Math.min(i, j), Math.max(i, j)] as const;
      if (!first || (pair[0] - first[0] || pair[1] - first[1]) < 0) first = pair;
    }
  }
  if (!first) return;
  const [x, y] = crossing(edges[first[0]], edges[first[1]]);
  throw invalidGeometry(`Polygon self-intersection at lat=${printDouble(y)} lon=${printDouble(x)}`);
}

/** The rings as Elasticsearch cuts them into triangles. They may touch, but not cross. Throws a ValueFailure. */
export function checkedRings(rings: readonly Path[]): readonly Path[] {
  const corners = rings.map(cornersOf);
  if (corners[0].length === 0) throw invalidGeometry('at least three non-collinear points required');
  checkNoCrossing(rings);
  return corners.filter((ring) => ring.length > 0);
}
