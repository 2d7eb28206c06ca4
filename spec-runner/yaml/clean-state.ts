import { Engine, isJsonObject, stringifyJson, type JsonObject, type RestRequest } from '../../engine/index.ts';
import { engineTarget, jsonBodyOf, type Target } from '../../targets/index.ts';
import { call } from '../data/call.ts';
import type { Session } from '../session.ts';
import type { Call } from './call.ts';
import { listOf, textOf } from './values.ts';

/** A cluster comes with templates and pipelines of its own, so only those that the test made are removed. */
const MAKES_A_TEMPLATE = /put_(index_template|component_template|template|pipeline)$/;

/** Gives `use` an empty target, and leaves one. `use` lists there each call that succeeded. */
export async function withCleanState<T>(
  session: Session,
  use: (target: Target, calls: Call[]) => Promise<T>,
): Promise<T> {
  const { target } = session;
  if (target.engine) return use(engineTarget(new Engine({ dialect: target.engine.dialect }), target.name), []);
  const calls: Call[] = [];
  session.loader.forget();
  await removeData(target);
  try {
    return await use(target, calls);
  } finally {
    await removeData(target);
    for (const request of calls.toReversed().flatMap(undoing)) await target.request(request);
  }
}

/** A name that begins with a dot belongs to Elasticsearch itself, or to a data stream. */
async function removeData(target: Target): Promise<void> {
  const remove = async (prefix: string, things: readonly JsonObject[]): Promise<void> => {
    for (const name of things.map((thing) => textOf(thing.name)).filter((text) => !text.startsWith('.'))) {
      await target.request({ method: 'DELETE', path: prefix + encodeURIComponent(name) });
    }
  };
  const { indices, data_streams: streams } = await call(target, 'GET', '/_resolve/index/*?expand_wildcards=all');
  await remove('/_data_stream/', listOf(streams).filter(isJsonObject));
  await remove('/', listOf(indices).filter(isJsonObject));
  const policies = listOf(jsonBodyOf(await target.request({ method: 'GET', path: '/_enrich/policy' }))?.policies);
  const configs = policies
    .filter(isJsonObject)
    .flatMap(({ config }) => (isJsonObject(config) ? Object.values(config) : []));
  await remove('/_enrich/policy/', configs.filter(isJsonObject));
}

function undoing({ api, request, body }: Call): RestRequest[] {
  const [path] = request.path.split('?');
  if (MAKES_A_TEMPLATE.test(api)) return [{ method: 'DELETE', path }];
  return api === 'cluster.put_settings' && isJsonObject(body)
    ? [{ method: 'PUT', path, body: stringifyJson(nulled(body)) }]
    : [];
}

function nulled(settings: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [key, isJsonObject(value) ? nulled(value) : null]),
  );
}
