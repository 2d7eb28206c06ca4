import type { Failure } from '../../engine/index.ts';

const LONGEST = 120;

/** An error without what changes from query to query: places, numbers, quoted text, and all but its first line. */
export function gistOfError({ type, reason }: Pick<Failure, 'type' | 'reason'>): string {
  const gist = reason
    .replace(/^(Found \d+ problems?\n)?(line -?\d+:-?\d+: )?/, '')
    .replace(/\[.*(\]|$)/s, '[…]')
    .replace(/".*"|'.*'/s, '…')
    .replace(/\n.*| \(.* (is|are) in .*/s, '')
    .replace(/(?<![\w.])-?\d[\d.E-]*/g, 'N');
  return `${type}: ${gist.slice(0, LONGEST)}`.trimEnd();
}
