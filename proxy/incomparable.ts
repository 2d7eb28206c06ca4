/** Why a query cannot be compared. Details go in square brackets, which `--redact` empties. */
export class Incomparable extends Error {
  constructor(
    reason: string,
    readonly verdict: 'skipped' | 'unsupported' = 'skipped',
  ) {
    super(reason);
  }
}
