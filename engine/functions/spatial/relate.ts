// The relations as Elasticsearch decides them, which at boundaries is not as the OGC defines them: a polygon is within
// itself but does not contain itself, no line is within a line, and the rim of a hole belongs to a subject but not to
// a query.
import { unsupported } from '../../common/index.ts';
import { readWkt, type Path, type Position } from '../../types/index.ts';
import { queryParts, subjectParts, type Part, type QueryPart } from './parts.ts';
import { isInRing, isOnPath, pathsMeet, ringCoversPath, ringMeetsPath } from './planar.ts';
import { GLOBE } from './space.ts';

export type Relation = (subject: readonly Part[], query: readonly QueryPart[]) => boolean;

function isInSubjectArea({ kind, path, holes }: Part, point: Position): boolean {
  return (
    kind === 'area' && isInRing(path, point) && holes.every((hole) => !isInRing(hole, point) || isOnPath(hole, point))
  );
}

function queryMeetsPath(query: QueryPart, path: Path): boolean {
  if (query.kind === 'circle') {
    if (path.length > 1) throw unsupported('a spatial relation between a CIRCLE and a line or an area');
    return query.covers(path[0]);
  }
  if (query.kind !== 'area') return pathsMeet(query.path, path);
  return ringMeetsPath(query.path, path) && !query.holes.some((hole) => ringCoversPath(hole, path));
}

/** Whether the query meets the point, the line, or the boundary of the area. */
function meetsOutline(subject: Part, query: QueryPart): boolean {
  return queryMeetsPath(query, subject.path) || subject.holes.some((hole) => queryMeetsPath(query, hole));
}

/** For a query that does not meet the subject's outline. */
function surrounds(subject: Part, query: QueryPart): boolean {
  return query.kind !== 'circle' && isInSubjectArea(subject, query.path[0]);
}

function partsMeet(subject: Part, query: QueryPart): boolean {
  return meetsOutline(subject, query) || surrounds(subject, query);
}

function coversPath(query: QueryPart, path: Path): boolean {
  if (path.length === 1 || query.kind === 'circle') return queryMeetsPath(query, path);
  return (
    query.kind === 'area' && ringCoversPath(query.path, path) && !query.holes.some((hole) => ringMeetsPath(hole, path))
  );
}

function coversArea(query: QueryPart, subject: Part): boolean {
  if (!coversPath(query, subject.path) || query.kind !== 'area') return false;
  return !query.holes.some((path) => partsMeet(subject, { kind: 'area', path, holes: [] }));
}

/** Each segment of a line may lie in another part of the query. */
function isCovered(subject: Part, query: readonly QueryPart[]): boolean {
  if (subject.kind === 'area') return query.some((part) => coversArea(part, subject));
  const pieces =
    subject.kind === 'point' ? [subject.path] : subject.path.slice(1).map((end, i) => [subject.path[i], end]);
  return pieces.every((piece) => query.some((part) => coversPath(part, piece)));
}

function containsPart(subject: readonly Part[], query: QueryPart): boolean {
  if (query.kind === 'point') return subject.some((part) => partsMeet(part, query));
  return !subject.some((part) => meetsOutline(part, query)) && subject.some((part) => surrounds(part, query));
}

export const intersects: Relation = (subject, query) =>
  subject.some((part) => query.some((other) => partsMeet(part, other)));
export const disjoint: Relation = (subject, query) => !intersects(subject, query);
export const within: Relation = (subject, query) => subject.every((part) => isCovered(part, query));
export const contains: Relation = (subject, query) => query.every((part) => containsPart(subject, part));

/** Whether an indexed geometry on the globe meets that of a query. Both are WKT. Throws a ValueFailure. */
export function geometriesIntersect(indexed: string, query: string): boolean {
  return intersects(subjectParts(GLOBE, readWkt(indexed)), queryParts(GLOBE, readWkt(query)));
}
