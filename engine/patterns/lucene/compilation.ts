import { setImmediate } from 'node:timers/promises';
import { Restart, unsupported, type Budget, type Tenant } from '../../common/index.ts';
import type { Matcher } from './automaton.ts';

const MAX_MILLIS = 5000;
const TURN_MILLIS = 20;

/** The making of a matcher, which can take seconds and so can pause. */
export class Compilation {
  private outcome?: { readonly matcher: Matcher } | { readonly error: unknown };
  private millis = 0;

  constructor(private readonly steps: Iterator<void, Matcher>) {}

  /** Works for one turn. False once there is an outcome. */
  advance(): boolean {
    const start = performance.now();
    try {
      if (this.millis > MAX_MILLIS) throw unsupported('a pattern this large');
      while (!this.outcome && performance.now() - start < TURN_MILLIS) {
        const step = this.steps.next();
        if (step.done) this.outcome = { matcher: step.value };
      }
    } catch (error) {
      this.outcome ??= { error };
    }
    this.millis += performance.now() - start;
    return !this.outcome;
  }

  finish(budget?: Budget): Matcher {
    while (!this.outcome) if (this.advance()) budget?.checkTime();
    if ('error' in this.outcome) throw this.outcome.error;
    return this.outcome.matcher;
  }
}

const keptFor = new WeakMap<Tenant, Map<string, Compilation>>();

/** Throws a Restart if the query takes turns and this is slow. The key tells the query's patterns apart. */
export function compileInTurns(budget: Budget, key: string, start: () => Compilation): Matcher {
  const { tenant } = budget;
  const kept = (tenant && keptFor.get(tenant)) ?? new Map<string, Compilation>();
  const compilation = kept.get(key) ?? start();
  budget.checkTime();
  if (tenant) keptFor.set(tenant, kept.set(key, compilation));
  if (!tenant || !compilation.advance()) return compilation.finish(budget);
  throw new Restart(async (signal) => {
    do {
      await setImmediate();
      budget.checkTime();
    } while (!signal?.aborted && compilation.advance());
  });
}
