import { illegalArgument, unsupported, type JsonObject } from '../../common/index.ts';
import {
  addAlias,
  addBackingIndex,
  aliasesOf,
  concreteIndices,
  createDataStream,
  createIndex,
  deleteDataStream,
  entriesOf,
  flagOf,
  indexNotFound,
  removeAlias,
  writeMemberOf,
  type DataStream,
  type Store,
} from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { ACKNOWLEDGED, flagParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { targetsOf } from './targets.ts';

function targetStreams(call: Call): [string, DataStream][] {
  const names = targetsOf(call).names;
  const streams = [...call.store.dataStreams].filter(([name]) => names.includes(name));
  if (streams.length === 0 && /^[^*]+$/.test(pathParam(call, 'index'))) throw indexNotFound(pathParam(call, 'index'));
  return streams;
}

function get(call: Call): Reply {
  const streams = targetStreams(call).map(([name, { indices, generation, template }]) => ({
    name,
    timestamp_field: { name: '@timestamp' },
    indices: indices.map((index) => ({ index_name: index, index_uuid: call.store.index(index).uuid })),
    generation,
    status: 'GREEN',
    template,
    hidden: false,
    system: false,
  }));
  return { json: { data_streams: streams } };
}

function nextIndexName(name: string): string {
  const [, stem, count] = /^(.*-)(\d+)$/.exec(name) ?? [];
  if (stem === undefined) throw illegalArgument(`index name [${name}] does not match pattern '^.*-\\d+$'`);
  return stem + String(Number(count) + 1).padStart(6, '0');
}

/** An alias that names its write index keeps the old index too. */
function rollAlias(store: Store, alias: string, old: string, fresh: string, request: JsonObject): void {
  createIndex(store, fresh, request);
  const options = store.aliases.get(alias)?.get(old) ?? {};
  addAlias(store, alias, fresh, options);
  if (flagOf(options.is_write_index, false)) addAlias(store, alias, old, { ...options, is_write_index: false });
  else removeAlias(store, alias, old);
}

function rollover(call: Call): Reply {
  const { store } = call;
  const name = pathParam(call, 'index');
  const { conditions, ...request } = bodyObject(call);
  if (entriesOf(conditions).length > 0 || flagParam(call, 'dry_run') || flagParam(call, 'lazy'))
    throw unsupported('a conditional rollover');
  if (store.indices.has(name))
    throw illegalArgument('rollover target is a [concrete index] but one of [alias,data_stream] was expected');
  if (!store.has(name)) throw illegalArgument(`rollover target [${name}] does not exist`);
  const member = writeMemberOf(store, name);
  const writeIndex = (): string => store.dataStreams.get(member)?.indices.at(-1) ?? writeMemberOf(store, name);
  const old = writeIndex();
  if (store.dataStreams.has(member)) addBackingIndex(store, member);
  else rollAlias(store, name, old, call.params.get('name') ?? nextIndexName(old), request);
  const outcome = {
    old_index: old,
    new_index: writeIndex(),
    rolled_over: true,
    dry_run: false,
    lazy: false,
    conditions: {},
  };
  return { json: { acknowledged: true, shards_acknowledged: true, ...outcome } };
}

function resolve(call: Call): Reply {
  const { store } = call;
  const names = targetsOf(call).names.toSorted();
  const indices = names
    .filter((name) => store.indices.has(name))
    .map((name) => {
      const aliases = aliasesOf(store, name)
        .map(([alias]) => alias)
        .sort();
      const attributes = store.index(name).isHidden ? ['hidden', 'open'] : ['open'];
      return {
        name,
        aliases: aliases.length > 0 ? aliases : undefined,
        attributes,
        data_stream: store.dataStreamOf(name),
      };
    });
  const behind = (name: string): string[] => [...concreteIndices(store, [name]).keys()];
  return {
    json: {
      indices,
      aliases: names.filter((name) => store.aliases.has(name)).map((name) => ({ name, indices: behind(name) })),
      data_streams: names
        .filter((name) => store.dataStreams.has(name))
        .map((name) => ({ name, backing_indices: behind(name), timestamp_field: '@timestamp' })),
    },
  };
}

export const dataStreamRoutes = [
  route('PUT', '/_data_stream/{index}', (call) => {
    createDataStream(call.store, pathParam(call, 'index'));
    return ACKNOWLEDGED;
  }),
  route('GET', '/_data_stream /_data_stream/{index}', get),
  route('DELETE', '/_data_stream/{index}', (call) => {
    for (const [name] of targetStreams(call)) deleteDataStream(call.store, name);
    return ACKNOWLEDGED;
  }),
  route('POST', '/{index}/_rollover /{index}/_rollover/{name}', rollover),
  route('GET', '/_resolve/index/{index}', resolve),
];
