import type { WarningDeterminacy } from '../engine/index.ts';
import type { Difference } from './verdict.ts';

const DEFAULT_LIMIT_WARNING = /^No limit defined, adding default limit of \[(\d+)\]$/;

export function isDefaultLimitWarning(text: string): boolean {
  return DEFAULT_LIMIT_WARNING.test(text);
}

/** The least limit that one of the warnings says was added. */
export function defaultLimitIn(texts: readonly string[]): number | undefined {
  const limits = texts.flatMap((text) => DEFAULT_LIMIT_WARNING.exec(text)?.[1] ?? []).map(Number);
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

/** The `line:column` that a warning is about, if it names one. */
export function placeOfWarning(text: string): string | undefined {
  return /^Line (-?\d+:-?\d+(?: \(in view \[.*?\]\))?): /.exec(text)?.[1];
}

export function compareWarnings(
  primary: readonly string[],
  shadow: readonly string[],
  { required, optionalAt }: WarningDeterminacy,
): Difference[] {
  const counts = (text: string): boolean => required.includes(text) || !optionalAt.includes(placeOfWarning(text) ?? '');
  const onlyIn = (these: readonly string[], those: readonly string[], change: string): Difference[] =>
    [...new Set(these)]
      .filter((text) => !those.includes(text) && counts(text))
      .map((text) => ({ kind: 'warnings', message: `${change} warning: ${text}` }));
  return [...onlyIn(primary, shadow, 'missing'), ...onlyIn(shadow, primary, 'extra')];
}
