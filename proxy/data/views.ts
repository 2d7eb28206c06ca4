import { dialectOfVersion, isSince, matchesAnyWildcard } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import { arrayAt, Refused, unlessRefused, valueAt, type Cluster } from './cluster.ts';
import { readDefinitions } from './definitions.ts';

const MAX_AGE_MILLISECONDS = 10_000;

/** From 9.4, FROM can name a stored query, also by a wildcard. It is no index, so a copy lacks its rows. */
export class Views {
  private known?: { readonly reader: string; readonly until: number; readonly names?: readonly string[] };

  /** Throws if the patterns name a view. With `mustBeSure`, also if they may. */
  async refuse(primary: Cluster, patterns: readonly string[], mustBeSure: boolean): Promise<void> {
    if (patterns.length === 0 || !isSince(dialectOfVersion(primary.target.version), '9.4')) return;
    const { reader } = primary;
    if (mustBeSure || this.known?.reader !== reader || this.known.until < Date.now()) {
      this.known = { reader, until: Date.now() + MAX_AGE_MILLISECONDS, names: await namesOfViews(primary.observer) };
    }
    const { names } = this.known;
    const view = names?.find((name) => matchesAnyWildcard(patterns, name));
    if (view !== undefined) throw new Incomparable(`the view [${view}] is not copied`, 'unsupported');
    if (names || !mustBeSure) return;
    for (const pattern of patterns.filter((it) => !it.startsWith('-'))) {
      if (!pattern.includes('*') && (await unlessRefused(readDefinitions(primary, [pattern])))?.length) continue;
      throw new Incomparable(`the answers differ, but without read_view_metadata [${pattern}] may name a view`);
    }
  }
}

/** Undefined if there may be some that we are not shown. */
async function namesOfViews(cluster: Cluster): Promise<string[] | undefined> {
  try {
    const listing = await cluster.call('list the views', 'GET', '/_query/view');
    return arrayAt(listing, 'views').map((view) => String(valueAt(view, 'name')));
  } catch (error) {
    return error instanceof Refused && error.status !== 401 && error.status !== 403 ? [] : undefined;
  }
}
