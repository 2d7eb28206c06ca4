import type { SideName } from './verdict.ts';

/** Whose answer the engine gives too, where two clusters differ. `both`: it gives each in that side's own release. */
export type Opinion = SideName | 'both';

/** Journals and reports keep an opinion as the reason of a mismatch. */
export const OPINIONS: Readonly<Record<Opinion, string>> = {
  primary: 'the engine, on the same data, agrees with the primary',
  shadow: 'the engine, on the same data, agrees with the shadow',
  both: 'the engine, on the same data, agrees with each side in its own release',
};

export function opinionIn(reason: string | undefined): Opinion | undefined {
  return (Object.keys(OPINIONS) as Opinion[]).find((opinion) => reason?.includes(OPINIONS[opinion]));
}
