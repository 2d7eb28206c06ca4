import { unsupported } from '../../common/index.ts';
import { printWkt, SIGNED_NUMBERS, type DataType, type Geometry, type Path, type Position } from '../../types/index.ts';
import type { BoundCall, CallSite, Kernel, Parameter, ScalarFunction } from '../definition.ts';
import { checkOptions } from '../search/options.ts';
import { checkParameters } from '../type-check.ts';
import { builtByJts, jts, plainGeometry, toJts, type Overlay } from './jts.ts';
import { GEOMETRY, pairOf } from './parameters.ts';
import { spaceOf } from './space.ts';

function shapeType({ args }: CallSite): DataType {
  const type = args.find((argument) => GEOMETRY.types.includes(argument.type))?.type;
  return type ? spaceOf(type).shape : 'null';
}

function overlay(operation: Overlay, description: string): ScalarFunction {
  const run = (...values: string[][]): string => {
    const [a, b] = values.map(plainGeometry);
    return builtByJts(() => jts().operation.overlay.OverlayOp[operation](toJts(a), toJts(b)));
  };
  return {
    kind: 'scalar',
    name: `st_${operation.toLowerCase()}`,
    since: '9.5',
    description,
    ...pairOf(GEOMETRY),
    returns: shapeType,
    precision: 'float',
    bind: () => ({ shape: 'row', modes: ['list'], run }),
  };
}

const withLength = (name: string): Parameter[] => [
  GEOMETRY,
  { name, types: SIGNED_NUMBERS, expects: 'double, float, long or integer', constant: true, examples: [1, 2] },
];

const BUFFER_OPTIONS = { quad_segs: 'integer', endcap: 'keyword', join: 'keyword', mitre_limit: 'float' } as const;

function bindBuffer({ options }: BoundCall): Kernel {
  const given = (name: string, otherwise: string): string =>
    String(options?.entries.get(name)?.value ?? otherwise).toLowerCase();
  const endCap = ['round', 'flat', 'square'].indexOf(given('endcap', 'round')) + 1;
  const join = ['round', 'mitre', 'bevel'].indexOf(given('join', 'round')) + 1;
  const [segments, mitreLimit] = [Number(given('quad_segs', '8')), Number(given('mitre_limit', '5'))];
  // Each segment of a quarter circle is a vertex, so their number must be bounded.
  if (!endCap || !join || !(segments >= 1 && segments <= 1000)) throw unsupported('ST_BUFFER with these options');
  const run = (values: string[], distance: number | bigint): string => {
    const geometry = plainGeometry(values);
    if (Number(distance) === 0) return values[0];
    const { BufferOp, BufferParameters } = jts().operation.buffer;
    return builtByJts(() =>
      BufferOp.bufferOp(toJts(geometry), Number(distance), new BufferParameters(segments, endCap, join, mitreLimit)),
    );
  };
  return { shape: 'row', modes: ['list', 'single'], run };
}

function distanceToSegment([x, y]: Position, [x1, y1]: Position, [x2, y2]: Position): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.min(Math.max(((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return Math.hypot(x - x1 - along * dx, y - y1 - along * dy);
}

/** By Douglas and Peucker. Unlike the port of JTS, Elasticsearch may also drop the vertex at which a ring closes. */
function simplified(path: Path, tolerance: number, isRing: boolean): Path {
  const isKept = path.map((_, at) => at === 0 || at === path.length - 1);
  const sections = [[0, path.length - 1]];
  for (const [from, to] of sections) {
    let [farthest, distance] = [from, tolerance];
    for (let at = from + 1; at < to; at++) {
      const own = distanceToSegment(path[at], path[from], path[to]);
      if (own > distance) [farthest, distance] = [at, own];
    }
    if (farthest === from) continue;
    isKept[farthest] = true;
    sections.push([from, farthest], [farthest, to]);
  }
  const kept = path.filter((_, at) => isKept[at]);
  const dropsStart =
    isRing && kept.length > 4 && distanceToSegment(kept[0], kept[1], kept[kept.length - 2]) <= tolerance;
  if (isRing && kept.length < 4) throw unsupported('simplifying a ring until it has no area');
  return dropsStart ? [...kept.slice(1, -1), kept[1]] : kept;
}

function simplifiedGeometry(geometry: Geometry, tolerance: number): Geometry {
  const each = (paths: readonly Path[], areRings: boolean): Path[] =>
    paths.map((path) => simplified(path, tolerance, areRings));
  const { kind } = geometry;
  if (kind === 'linestring') return { kind, coordinates: simplified(geometry.coordinates, tolerance, false) };
  if (kind === 'multilinestring' || kind === 'polygon')
    return { kind, coordinates: each(geometry.coordinates, kind === 'polygon') };
  if (kind === 'multipolygon') return { kind, coordinates: geometry.coordinates.map((rings) => each(rings, true)) };
  if (kind === 'geometrycollection')
    return { kind, members: geometry.members.map((member) => simplifiedGeometry(member, tolerance)) };
  return geometry;
}

/** The two functions differ only where dropping vertices would change the topology, and how each mends that is not documented. */
function simplifier(name: string, description: string, keepsTopology: boolean): ScalarFunction {
  const run = (values: string[], tolerance: number | bigint): string => {
    if (tolerance < 0) throw unsupported('a negative tolerance');
    const result = simplifiedGeometry(plainGeometry(values), Number(tolerance));
    const shape = toJts(result);
    if (shape.isValid() && (!keepsTopology || shape.isSimple())) return printWkt(result);
    throw unsupported('simplifying a geometry until it crosses itself');
  };
  return {
    kind: 'scalar',
    name,
    since: '9.4',
    description,
    parameters: withLength('tolerance'),
    returns: ({ args }) => args[0].type,
    bind: () => ({ shape: 'row', modes: ['list', 'single'], run }),
  };
}

export const building: readonly ScalarFunction[] = [
  overlay('union', 'What either of two geometries covers.'),
  overlay('intersection', 'What both of two geometries cover.'),
  overlay('difference', 'What the first geometry covers and the second does not.'),
  overlay('symDifference', 'What just one of two geometries covers.'),
  {
    kind: 'scalar',
    name: 'st_buffer',
    since: '9.4',
    description:
      'The area within a distance of a geometry. The options are `quad_segs`, `endcap`, `join` and `mitre_limit`.',
    parameters: withLength('distance'),
    takesOptions: true,
    optionsSince: '9.5',
    check: (call) => checkParameters(call, withLength('distance')) ?? checkOptions(call, BUFFER_OPTIONS),
    returns: shapeType,
    precision: 'float',
    bind: bindBuffer,
  },
  simplifier('st_simplify', 'A geometry without the vertices that lie within a tolerance of it.', false),
  simplifier('st_simplifypreservetopology', 'The same, without letting a line cross itself.', true),
];
