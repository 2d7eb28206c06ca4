import { illegalArgument, matchesWildcard, unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { alreadyExists, nameProblem, resourceNotFound, type Store } from '../../store/index.ts';
import { parseQuery } from '../../syntax/index.ts';
import { bodyObject } from '../body.ts';
import { ACKNOWLEDGED, listParam, pathParam, route, type Call, type Reply } from '../call.ts';

function viewsOf({ store, dialect }: Call): Store['views'] {
  if (!dialectHas(dialect, 'views')) throw unsupported(`the view API before 9.4`);
  return store.views;
}

function put(call: Call): Reply {
  const views = viewsOf(call);
  const name = pathParam(call, 'name');
  const { query } = bodyObject(call);
  const problem = nameProblem(name) ?? (name === name.toLowerCase() ? undefined : 'must be lowercase');
  if (problem) throw illegalArgument(`invalid view name [${name}], ${problem}`);
  if (typeof query !== 'string' || query.trim() === '') throw illegalArgument('Required [query]');
  if (call.store.has(name))
    throw alreadyExists(`view [${name}] cannot be created, an index, alias or data stream has that name`);
  parseQuery(query, { dialect: call.dialect });
  views.set(name, query);
  return ACKNOWLEDGED;
}

function named(call: Call): [name: string, query: string][] {
  const views = viewsOf(call);
  const patterns = listParam(call, 'name');
  const missing = patterns.find((pattern) => !pattern.includes('*') && !views.has(pattern));
  if (missing !== undefined) throw resourceNotFound(`view [${missing}] not found`);
  return [...views].filter(
    ([name]) => patterns.length === 0 || patterns.some((pattern) => matchesWildcard(pattern, name)),
  );
}

function remove(call: Call): Reply {
  for (const [name] of named(call)) call.store.views.delete(name);
  return ACKNOWLEDGED;
}

export const viewRoutes = [
  route('PUT', '/_query/view/{name}', put),
  route('GET', '/_query/view /_query/view/{name}', (call) => ({
    json: { views: named(call).map(([name, query]) => ({ name, query })) },
  })),
  route('DELETE', '/_query/view/{name}', remove),
];
