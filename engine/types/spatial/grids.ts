// The three grids on the globe. A cell is held as the long that `TO_LONG` gives for it.
import type * as H3 from 'h3-js';
import { createRequire } from 'node:module';
import { JavaException, ValueFailure } from '../../common/index.ts';
import { compareNatively, type TypeModule } from '../type-module.ts';
import { invalidGeometry, ringOf, type Path, type Position } from './geometry.ts';

export type GridType = 'geohash' | 'geotile' | 'geohex';

export interface Grid {
  /** The coarsest and the finest. */
  readonly precisions: readonly [number, number];
  precisionOf(cell: bigint): number;
  cellAt(position: Position, precision: number): bigint;
  /** A closed ring, anticlockwise. */
  outlineOf(cell: bigint): Path;
  /** Throws a ValueFailure. */
  parse(text: string): bigint;
  print(cell: bigint): string;
}

const DIGITS = '0123456789bcdefghjkmnpqrstuvwxyz';

/** Five bits for each character, which halve the longitude and the latitude in turn, and then four for their number. */
const geohash: Grid = {
  precisions: [1, 12],
  precisionOf: (cell) => Number(cell & 15n),
  cellAt(position, precision) {
    const [corner, size] = [
      [-180, -90],
      [360, 180],
    ];
    let bits = 0n;
    for (let at = 0, axis = 0; at < 5 * precision; at++, axis = 1 - axis) {
      const isUpper = position[axis] >= corner[axis] + (size[axis] /= 2);
      if (isUpper) corner[axis] += size[axis];
      bits = 2n * bits + BigInt(isUpper);
    }
    return BigInt.asIntN(64, (bits << 4n) | BigInt(precision));
  },
  outlineOf(cell) {
    const [corner, size] = [
      [-180, -90],
      [360, 180],
    ];
    for (let bit = 5 * this.precisionOf(cell) + 3, axis = 0; bit > 3; bit--, axis = 1 - axis) {
      size[axis] /= 2;
      if ((cell >> BigInt(bit)) & 1n) corner[axis] += size[axis];
    }
    return ringOf({ minX: corner[0], maxX: corner[0] + size[0], minY: corner[1], maxY: corner[1] + size[1] });
  },
  parse(text) {
    if (text === '') throw invalidGeometry('empty geohash');
    const symbols = [...text].slice(0, 12);
    const stray = symbols.find((symbol) => !DIGITS.includes(symbol));
    if (stray) throw invalidGeometry(`unsupported symbol [${stray}] in geohash [${text}]`);
    const bits = symbols.reduce((total, symbol) => 32n * total + BigInt(DIGITS.indexOf(symbol)), 0n);
    return BigInt.asIntN(64, (bits << 4n) | BigInt(symbols.length));
  },
  print(cell) {
    const length = this.precisionOf(cell);
    return Array.from({ length }, (_, at) => DIGITS[Number((cell >> BigInt(5 * (length - 1 - at) + 4)) & 31n)]).join(
      '',
    );
  },
};

const tileOf = (zoom: number, x: number, y: number): bigint => (BigInt(zoom) << 58n) | (BigInt(x) << 29n) | BigInt(y);
const tileParts = (cell: bigint): number[] => [58n, 29n, 0n].map((shift) => Number(BigInt.asUintN(29, cell >> shift)));

/** The tiles of a Web Mercator map, `zoom/x/y`. */
const geotile: Grid = {
  precisions: [0, 29],
  precisionOf: (cell) => tileParts(cell)[0],
  cellAt([longitude, latitude], zoom) {
    const tile = (share: number): number => Math.min(Math.max(Math.floor(share * 2 ** zoom), 0), 2 ** zoom - 1);
    return tileOf(
      zoom,
      tile(longitude / 360 + 0.5),
      tile(0.5 - Math.atanh(Math.sin((latitude * Math.PI) / 180)) / (2 * Math.PI)),
    );
  },
  outlineOf(cell) {
    const [zoom, x, y] = tileParts(cell);
    const longitude = (column: number): number => (column / 2 ** zoom) * 360 - 180;
    const latitude = (row: number): number =>
      (Math.atan(Math.sinh(Math.PI - (2 * Math.PI * row) / 2 ** zoom)) * 180) / Math.PI;
    return ringOf({ minX: longitude(x), maxX: longitude(x + 1), minY: latitude(y + 1), maxY: latitude(y) });
  },
  parse(text) {
    const [zoom, x, y] = /^(\d+)\/(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
    if (zoom <= 29 && x < 2 ** zoom && y < 2 ** zoom) return tileOf(zoom, x, y);
    throw invalidGeometry(`Invalid geotile_grid hash string of ${text}. Must be three integers in a form "zoom/x/y".`);
  },
  print: (cell) => tileParts(cell).join('/'),
};

let library: typeof H3 | undefined;
const h3 = (): typeof H3 => (library ??= createRequire(import.meta.url)('h3-js') as typeof H3);

const geohex: Grid = {
  precisions: [0, 15],
  precisionOf: (cell) => Number((cell >> 52n) & 15n),
  cellAt: ([longitude, latitude], precision) => BigInt(`0x${h3().latLngToCell(latitude, longitude, precision)}`),
  outlineOf(cell) {
    if (h3().isValidCell(this.print(cell))) return h3().cellToBoundary(this.print(cell), true);
    throw invalidGeometry(`Invalid H3 cell: ${this.print(cell)}`);
  },
  parse(text) {
    if (/^[\da-f]{1,16}$/i.test(text)) return BigInt.asIntN(64, BigInt(`0x${text}`));
    throw new ValueFailure(JavaException.numberFormat, `For input string: "${text}" under radix 16`);
  },
  print: (cell) => BigInt.asUintN(64, cell).toString(16),
};

export const GRID_OF: Readonly<Record<GridType, Grid>> = { geohash, geotile, geohex };

function gridModule(grid: Grid): TypeModule<bigint> {
  const print = (cell: bigint): string => grid.print(cell);
  return { storage: 'int64', parse: (text) => grid.parse(text), print, toCell: print, compare: compareNatively };
}

export const gridModules = { geohash: gridModule(geohash), geotile: gridModule(geotile), geohex: gridModule(geohex) };
