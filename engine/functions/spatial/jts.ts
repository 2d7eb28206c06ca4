// Elasticsearch builds geometries with JTS. This is its port, which gives the same vertices in the same order.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { unsupported } from '../../common/index.ts';
import { positionsOf, printWkt, readWkt, type Geometry } from '../../types/index.ts';
import { simpleGeometries } from './simple-geometries.ts';

export interface JtsGeometry {
  isValid(): boolean;
  isSimple(): boolean;
}

export type Overlay = 'union' | 'intersection' | 'difference' | 'symDifference';

interface Jts {
  readonly io: {
    readonly WKTReader: new () => { read(wkt: string): JtsGeometry };
    readonly WKTWriter: new () => { write(geometry: JtsGeometry): string };
  };
  readonly operation: {
    readonly overlay: { readonly OverlayOp: Record<Overlay, (a: JtsGeometry, b: JtsGeometry) => JtsGeometry> };
    readonly buffer: {
      readonly BufferOp: { bufferOp(geometry: JtsGeometry, distance: number, parameters: unknown): JtsGeometry };
      readonly BufferParameters: new (segments: number, endCap: number, join: number, mitreLimit: number) => unknown;
    };
  };
}

let library: Jts | undefined;

/** The package is ESM, which a kernel cannot wait for, so its one-file build is run as CommonJS. */
export function jts(): Jts {
  if (library) return library;
  const file = createRequire(import.meta.url).resolve('jsts/dist/jsts.min.js');
  const exports = {};
  compileFunction(readFileSync(file, 'utf8'), ['module', 'exports'], { filename: file })({ exports }, exports);
  return (library = exports as Jts);
}

/** The one geometry of an argument, if it is of a kind whose treatment Elastic documents. */
export function plainGeometry(values: readonly string[]): Geometry {
  if (values.length > 1) throw unsupported('building a geometry from a multivalue');
  const geometry = readWkt(values[0]);
  const isOdd = simpleGeometries(geometry).some(({ kind }) => kind === 'bbox' || kind === 'circle');
  if (isOdd || positionsOf(geometry).some(({ length }) => length > 2))
    throw unsupported('building a geometry from a BBOX, a CIRCLE or an altitude');
  return geometry;
}

export function toJts(geometry: Geometry): JtsGeometry {
  return new (jts().io.WKTReader)().read(printWkt(geometry));
}

/** Elasticsearch's newer JTS copes with some invalid input on which this one throws. */
export function builtByJts(build: () => JtsGeometry): string {
  try {
    // Elasticsearch's WKT has no parentheses round the points of a MULTIPOINT.
    const text = new (jts().io.WKTWriter)().write(build());
    return printWkt(readWkt(text.replace(/(?<=MULTIPOINT \()\(.*?\)(?=\))/g, (points) => points.replace(/[()]/g, ''))));
  } catch (error) {
    throw unsupported(`building this geometry (${(error as Error).message})`);
  }
}
