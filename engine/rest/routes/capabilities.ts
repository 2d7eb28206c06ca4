import { listParam, route, type Route } from '../call.ts';
import { queryCapabilities } from '../capabilities.ts';
import { CLUSTER_NAME } from '../cluster.ts';
import { Router } from '../router.ts';

/** Tells which of the routes there are, and what `/_query` can do. */
export function capabilitiesRoute(routes: readonly Route[]): Route {
  const router = new Router(routes);
  return route('GET', '/_capabilities', (call) => {
    const segments = (call.params.get('path') ?? '/').split('/').filter(Boolean);
    const method = (call.params.get('method') ?? 'GET').toUpperCase();
    const known = segments[0] === '_query' ? queryCapabilities(call.dialect) : new Set();
    const exists = router.find(segments)?.routes.some(({ methods }) => methods.includes(method)) ?? false;
    const supported = exists && listParam(call, 'capabilities').every((name) => known.has(name));
    return { json: { _nodes: { total: 1, successful: 1, failed: 0 }, cluster_name: CLUSTER_NAME, supported } };
  });
}
