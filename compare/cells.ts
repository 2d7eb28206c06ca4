import { JsonNumber, stringifyJson, type Cell, type Certainty } from '../engine/index.ts';

/** Two numbers agree if they are at most `absolute` plus `relative` times the larger magnitude apart. */
export interface Tolerance {
  readonly relative: number;
  readonly absolute: number;
}

/** How the cells of one column are compared. */
export interface CellRule {
  readonly ignored: boolean;
  readonly isSet: boolean;
  readonly tolerance?: Tolerance;
}

/** A cell, split into the text that must be identical and the numbers that need only be close. */
export interface Fingerprint {
  readonly exact: string;
  readonly numbers: readonly number[];
}

const RELATIVE_ERROR = { exact: 0, float: 1e-9, approximate: 0.1, volatile: 0 } as const;

// Lucene keeps degrees in 32-bit integers and cartesian coordinates in floats. The plan decides whether a geometry
// is read from that encoding or from `_source`.
const GEO_GRID: Tolerance = { relative: 0, absolute: 360 / 2 ** 31 };
const CARTESIAN_GRID: Tolerance = { relative: 2 ** -22, absolute: 2 ** -149 };
const GRIDS = new Map([
  ['geo_point', GEO_GRID],
  ['geo_shape', GEO_GRID],
  ['cartesian_point', CARTESIAN_GRID],
  ['cartesian_shape', CARTESIAN_GRID],
]);

const NUMBER_IN_TEXT = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/g;
const NO_NUMBERS: readonly number[] = [];
const ANYTHING: Fingerprint = { exact: '', numbers: NO_NUMBERS };

export function cellRule(type: string, certainty: Certainty, significantDigits?: number): CellRule {
  const grid = GRIDS.get(type);
  const rounding = significantDigits !== undefined && type.endsWith('double') ? 10 ** (1 - significantDigits) : 0;
  const relative = Math.max(RELATIVE_ERROR[certainty.precision], rounding, grid?.relative ?? 0);
  const absolute = Math.max(certainty.absoluteError ?? 0, grid?.absolute ?? 0);
  return {
    ignored: certainty.precision === 'volatile',
    isSet: certainty.isSet ?? false,
    tolerance: relative > 0 || absolute > 0 ? { relative, absolute } : undefined,
  };
}

export function ignoring(rules: readonly CellRule[], isIgnored: (column: number) => boolean): CellRule[] {
  return rules.map((rule, column) => (isIgnored(column) ? { ...rule, ignored: true } : rule));
}

export function isMultivalue(cell: Cell): cell is readonly Cell[] {
  return Array.isArray(cell);
}

export function areClose(a: number, b: number, { relative, absolute }: Tolerance): boolean {
  return Math.abs(a - b) <= absolute + relative * Math.max(Math.abs(a), Math.abs(b));
}

export function fingerprint(cell: Cell, rule: CellRule): Fingerprint {
  if (rule.ignored) return ANYTHING;
  if (!isMultivalue(cell)) return valueFingerprint(cell, rule);
  const values = cell.map((value) => valueFingerprint(value, rule));
  if (rule.isSet) values.sort(compareFingerprints);
  return { exact: `[${values.map(({ exact }) => exact).join()}]`, numbers: values.flatMap(({ numbers }) => numbers) };
}

export function cellsAgree(a: Cell, b: Cell, rule: CellRule): boolean {
  const [first, second] = [fingerprint(a, rule), fingerprint(b, rule)];
  const { tolerance } = rule;
  if (first.exact !== second.exact) return false;
  return !tolerance || first.numbers.every((number, at) => areClose(number, second.numbers[at], tolerance));
}

export function compareFingerprints(a: Fingerprint, b: Fingerprint): number {
  if (a.exact !== b.exact) return a.exact < b.exact ? -1 : 1;
  const at = a.numbers.findIndex((number, index) => number !== b.numbers[index]);
  return at < 0 ? 0 : a.numbers[at] - b.numbers[at];
}

function valueFingerprint(value: Cell, { tolerance }: CellRule): Fingerprint {
  if (tolerance && (typeof value === 'number' || typeof value === 'bigint') && Number.isFinite(Number(value))) {
    return { exact: '#', numbers: [Number(value)] };
  }
  if (tolerance && typeof value === 'string') {
    const numbers: number[] = [];
    const skeleton = value.replaceAll('#', '##').replace(NUMBER_IN_TEXT, (digits) => {
      if (!Number.isFinite(Number(digits))) return digits;
      numbers.push(Number(digits));
      return '#0';
    });
    return { exact: JSON.stringify(skeleton), numbers };
  }
  return { exact: exactText(value), numbers: NO_NUMBERS };
}

/** The members of an object, such as `_source`, come in any order. */
function exactText(value: Cell | undefined): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof JsonNumber) return /^-?\d+$/.test(value.value) ? value.value : exactText(Number(value.value));
  if (isMultivalue(value)) return `[${value.map(exactText).join()}]`;
  const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}:${exactText(member)}`);
  return `{${members.sort().join()}}`;
}

/** For a person. Null, the empty string, the word "null" and a list of one are all told apart. */
export function showCell(cell: Cell): string {
  if (isMultivalue(cell)) return `[${cell.map(showCell).join(', ')}]`;
  if (typeof cell === 'number') return Object.is(cell, -0) ? '-0.0' : String(cell);
  return stringifyJson(cell);
}
