import type { JsonObject } from '../../common/index.ts';
import { standInVersion } from '../../dialect/index.ts';
import {
  applySettings,
  checkWholeNumber,
  DEFAULT_SIZE_SETTING,
  flattenSettings,
  MAX_SIZE_SETTING,
  nestSettings,
  RESULT_LIMIT_DEFAULTS,
  validationFailed,
} from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { flagParam, route, type Call, type Reply } from '../call.ts';
import { CLUSTER_NAME } from '../cluster.ts';
import { shardsOf, targetIndices } from './targets.ts';

function info({ dialect }: Call): Reply {
  const version = {
    number: standInVersion(dialect),
    build_flavor: 'default',
    build_hash: 'unknown',
    build_snapshot: false,
  };
  return {
    json: {
      name: 'engine',
      cluster_name: CLUSTER_NAME,
      cluster_uuid: '_na_',
      version,
      tagline: 'You Know, for Search',
    },
  };
}

function health(call: Call): Reply {
  const shards = shardsOf(targetIndices(call));
  const idle =
    'relocating_shards initializing_shards unassigned_shards unassigned_primary_shards delayed_unassigned_shards number_of_pending_tasks number_of_in_flight_fetch task_max_waiting_in_queue_millis';
  return {
    json: {
      cluster_name: CLUSTER_NAME,
      status: 'green',
      timed_out: false,
      number_of_nodes: 1,
      number_of_data_nodes: 1,
      active_primary_shards: shards,
      active_shards: shards,
      ...Object.fromEntries(idle.split(' ').map((name) => [name, 0])),
      active_shards_percent_as_number: 100,
    },
  };
}

function shown(call: Call, settings: JsonObject): JsonObject {
  const present = applySettings({}, settings);
  return flagParam(call, 'flat_settings') ? present : nestSettings(present);
}

function getSettings(call: Call): Reply {
  const { persistent, transient } = call.store.clusterSettings;
  const unset = Object.entries(RESULT_LIMIT_DEFAULTS).filter(([key]) => !(key in persistent || key in transient));
  const defaults = flagParam(call, 'include_defaults') ? shown(call, Object.fromEntries(unset)) : undefined;
  return { json: { persistent: shown(call, persistent), transient: shown(call, transient), defaults } };
}

function putSettings(call: Call): Reply {
  const body = bodyObject(call);
  const [persistent, transient] = [body.persistent, body.transient].map(flattenSettings);
  if (Object.keys({ ...persistent, ...transient }).length === 0) throw validationFailed(['no settings to update']);
  for (const changes of [persistent, transient]) {
    checkWholeNumber(changes, DEFAULT_SIZE_SETTING, 1, 10_000);
    checkWholeNumber(changes, MAX_SIZE_SETTING, 1, 1_000_000);
  }
  const old = call.store.clusterSettings;
  call.store.clusterSettings = {
    persistent: applySettings(old.persistent, persistent),
    transient: applySettings(old.transient, transient),
  };
  return { json: { acknowledged: true, persistent: shown(call, persistent), transient: shown(call, transient) } };
}

export const clusterRoutes = [
  route('GET HEAD', '/', info),
  route('GET', '/_cluster/health /_cluster/health/{index}', health),
  route('GET', '/_cluster/settings', getSettings),
  route('PUT', '/_cluster/settings', putSettings),
];
