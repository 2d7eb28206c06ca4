// Ingest pipelines and lifecycle policies are kept and given back, so that migrations run. Neither is ever executed.
import {
  ElasticsearchError,
  illegalArgument,
  isJsonObject,
  matchesAnyWildcard,
  unsupported,
} from '../../common/index.ts';
import { resourceNotFound } from '../../store/index.ts';
import { bodyObject, requireBody } from '../body.ts';
import { ACKNOWLEDGED, listParam, pathParam, route, type Call, type Reply } from '../call.ts';

function putPipeline(call: Call): Reply {
  requireBody(call, 'request body or source parameter');
  const body = bodyObject(call);
  if (!Array.isArray(body.processors))
    throw new ElasticsearchError(400, 'parse_exception', '[processors] required property is missing', {
      property_name: 'processors',
    });
  call.store.ingestPipelines.set(pathParam(call, 'name'), body);
  return ACKNOWLEDGED;
}

function getPipelines(call: Call): Reply {
  const patterns = listParam(call, 'name');
  if (patterns[0] === '_simulate') throw unsupported('simulating a pipeline');
  const found = [...call.store.ingestPipelines].filter(
    ([name]) => patterns.length === 0 || matchesAnyWildcard(patterns, name),
  );
  return { status: found.length > 0 ? 200 : 404, json: Object.fromEntries(found) };
}

function deletePipelines(call: Call): Reply {
  const [pattern, { ingestPipelines }] = [pathParam(call, 'name'), call.store];
  const names = [...ingestPipelines.keys()].filter((name) => matchesAnyWildcard([pattern], name));
  if (names.length === 0 && pattern !== '*' && ingestPipelines.size > 0)
    throw resourceNotFound(`pipeline [${pattern}] is missing`);
  for (const name of names) ingestPipelines.delete(name);
  return ACKNOWLEDGED;
}

function putPolicy(call: Call): Reply {
  const [name, { store }] = [pathParam(call, 'name'), call];
  const { policy } = bodyObject(call);
  if (!isJsonObject(policy)) throw illegalArgument('Required [policy]');
  const version = Number(store.lifecyclePolicies.get(name)?.version ?? 0) + 1;
  store.lifecyclePolicies.set(name, { version, modified_date: new Date(Number(store.now())).toISOString(), policy });
  return ACKNOWLEDGED;
}

function policyNames(call: Call): string[] {
  const names = listParam(call, 'name');
  const missing = names.find((name) => !call.store.lifecyclePolicies.has(name));
  if (missing !== undefined) throw resourceNotFound(`Lifecycle policy not found: ${missing}`);
  return names.length > 0 ? names : [...call.store.lifecyclePolicies.keys()];
}

export const definitionRoutes = [
  route('PUT', '/_ingest/pipeline/{name}', putPipeline),
  route('GET', '/_ingest/pipeline /_ingest/pipeline/{name}', getPipelines),
  route('DELETE', '/_ingest/pipeline/{name}', deletePipelines),
  route('PUT', '/_ilm/policy/{name}', putPolicy),
  route('GET', '/_ilm/policy /_ilm/policy/{name}', (call) => ({
    json: Object.fromEntries(policyNames(call).map((name) => [name, call.store.lifecyclePolicies.get(name)])),
  })),
  route('DELETE', '/_ilm/policy/{name}', (call) => {
    for (const name of policyNames(call)) call.store.lifecyclePolicies.delete(name);
    return ACKNOWLEDGED;
  }),
];
