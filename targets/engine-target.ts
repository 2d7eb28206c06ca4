import { Engine, type Dialect } from '../engine/index.ts';
import type { Target } from './target.ts';

const RELEASES: Record<Dialect, string> = { '8.19': '8.19.21', '9': '9.1.0' };

export function engineTarget(engine: Engine = new Engine(), name = 'engine'): Target {
  return {
    name,
    kind: 'engine',
    version: RELEASES[engine.dialect],
    engine,
    isStandIn: true,
    request: async (request) => engine.request(request),
    query: async (request) => engine.answer(request, { determinacy: true }),
    close: async () => {},
  };
}
