import { printNote } from './notes.ts';

/** An action sets `process.exitCode` to `failed` if something did. Whatever it throws ends in `couldNotRun`. */
export const ExitCode = { ok: 0, failed: 1, couldNotRun: 2 } as const;

/** Prints the message alone. `ESQL_PARITY_DEBUG=1` adds the stack and the causes. */
export function printError(error: unknown): void {
  if (process.env.ESQL_PARITY_DEBUG) console.error(error);
  else printNote(`error: ${error instanceof Error ? error.message : String(error)}`);
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** For servers: resolves on Ctrl-C or SIGTERM, so that the caller can shut down in order. A second signal kills. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      // Libraries with a listener of their own end the process at once unless they still see another one.
      setImmediate(() => STOP_SIGNALS.forEach((signal) => process.off(signal, onSignal)));
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  });
}
