import { Engine, standInVersion } from '../engine/index.ts';
import type { Target } from './target.ts';

export function engineTarget(engine: Engine = new Engine(), name = 'engine'): Target {
  return {
    name,
    kind: 'engine',
    version: standInVersion(engine.dialect),
    engine,
    isStandIn: true,
    request: async (request) => engine.request(request),
    query: async (request) => engine.answer(request, { determinacy: true }),
    close: async () => {},
  };
}
