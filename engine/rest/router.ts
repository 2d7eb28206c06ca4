export interface Routing<Route> {
  /** The routes of the path that fits best, whatever their methods. */
  readonly routes: readonly Route[];
  readonly params: readonly (readonly [string, string])[];
}

const isParam = (part: string): boolean => part.startsWith('{');

/** Finds the routes of a path. A literal part wins over a parameter, from left to right. */
export class Router<Route extends { readonly paths: readonly string[] }> {
  private readonly paths: { readonly parts: readonly string[]; readonly routes: readonly Route[] }[];

  constructor(routes: readonly Route[]) {
    const shapeOf = (parts: readonly string[]): string => parts.map((part) => Number(isParam(part))).join('');
    this.paths = [...new Set(routes.flatMap(({ paths }) => paths))]
      .map((path) => ({
        parts: path.split('/').filter(Boolean),
        routes: routes.filter(({ paths }) => paths.includes(path)),
      }))
      .sort((a, b) => (shapeOf(a.parts) < shapeOf(b.parts) ? -1 : 1));
  }

  find(segments: readonly string[]): Routing<Route> | undefined {
    const found = this.paths.find(
      ({ parts }) =>
        parts.length === segments.length && parts.every((part, i) => isParam(part) || part === segments[i]),
    );
    if (!found) return undefined;
    const params = found.parts.flatMap((part, i) => (isParam(part) ? [[part.slice(1, -1), segments[i]] as const] : []));
    return { routes: found.routes, params };
  }
}
