import { isEngine } from '../known.ts';
import type { Sides } from '../result.ts';

/** What becomes of a query on the way from the primary to the shadow, the worst first. */
export const DIRECTIONS = [
  'answers differently, in silence',
  'worked, now fails',
  'new warning or deprecation',
  'slower',
  'failed or was wrong, now right',
  'only the wording',
] as const;
export type Direction = (typeof DIRECTIONS)[number];

export const [SILENT, FAILS, WARNS, SLOWER, MENDED, WORDING] = DIRECTIONS;

/** Two sides of one release have no "now". */
const WITHIN_RELEASE: Partial<Record<Direction, string>> = {
  [FAILS]: 'fails on the shadow only',
  [WARNS]: 'warns on the shadow only',
  [SLOWER]: 'slower on the shadow',
  [MENDED]: 'fails or is wrong on the primary',
};

/** The engine stands in for every patch of a minor release. */
export function isUpgrade({ primary, shadow }: Sides): boolean {
  const parts = isEngine(primary) || isEngine(shadow) ? 2 : 3;
  const [from, to] = [primary, shadow].map(({ version }) => version?.split('.', parts).join('.'));
  return from !== undefined && to !== undefined && from !== to;
}

export function headingOf(direction: Direction, sides: Sides): string {
  const text = (isUpgrade(sides) ? undefined : WITHIN_RELEASE[direction]) ?? direction;
  return text[0].toUpperCase() + text.slice(1);
}

/** Whether somebody has to act before an upgrade. */
export function breaks(direction: Direction): boolean {
  return direction === SILENT || direction === FAILS;
}
