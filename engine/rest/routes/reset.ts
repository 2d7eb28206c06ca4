import { ACKNOWLEDGED, route } from '../call.ts';

/** The engine's own routes, for tests in any language. No web page can send these two methods to another origin. */
export const resetRoutes = [
  route('PUT', '/_engine/checkpoint', ({ checkpoint }) => {
    checkpoint.set();
    checkpoint.keep();
    return ACKNOWLEDGED;
  }),
  route('DELETE', '/_engine/changes', ({ checkpoint }) => {
    checkpoint.restore();
    return ACKNOWLEDGED;
  }),
];
