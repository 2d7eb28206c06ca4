import type { Result, Sides } from '../../reports/index.ts';

/** A result of the proxy's, with the commands that ask it again and make a test of it. They need its journal. */
export function withCommands(result: Result, { primary, shadow }: Sides, journal: string | undefined): Result {
  if (journal === undefined || result.verdict === 'match' || !result.request) return result;
  const [which, sides] = [
    [journal, '--id', result.id],
    ['--primary', primary.name, '--shadow', shadow.name],
  ];
  const moreCommands =
    result.verdict === 'mismatch' ? [['esql-parity', 'export', ...which, '--out', 'specs']] : undefined;
  return { ...result, reproduce: ['esql-parity', 'replay', ...which, ...sides], moreCommands };
}
