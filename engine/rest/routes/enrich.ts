import { illegalArgument, type JsonObject } from '../../common/index.ts';
import { executePolicy } from '../../enrich/index.ts';
import {
  alreadyExists,
  entriesOf,
  indexNotFound,
  nameProblem,
  objectOf,
  resourceNotFound,
  stringsOf,
  textOf,
  type EnrichPolicy,
} from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { ACKNOWLEDGED, listParam, pathParam, route, type Call, type Reply } from '../call.ts';
import { searchContextOf } from '../cluster.ts';

const POLICY_TYPES = ['match', 'geo_match', 'range'] as const;

function policyOf(body: JsonObject): EnrichPolicy {
  const [[written, json] = []] = entriesOf(body);
  const type = POLICY_TYPES.find((candidate) => candidate === written);
  if (!type)
    throw illegalArgument(`unsupported policy type [${written}], supported types are [${POLICY_TYPES.join(', ')}]`);
  const config = objectOf(json);
  const absent = ['indices', 'match_field', 'enrich_fields'].filter((key) => config[key] === undefined);
  if (absent.length > 0) throw illegalArgument(`Required [${absent.join(', ')}]`);
  return {
    type,
    indices: stringsOf(config.indices),
    matchField: textOf(config.match_field),
    enrichFields: stringsOf(config.enrich_fields),
    query: config.query === undefined ? undefined : objectOf(config.query),
  };
}

function put(call: Call): Reply {
  const { store } = call;
  const name = pathParam(call, 'name');
  const policy = policyOf(bodyObject(call));
  const problem = nameProblem(name) ?? (name === name.toLowerCase() ? undefined : 'must be lowercase');
  if (problem) throw illegalArgument(`Invalid policy name [${name}], ${problem}`);
  if (store.enrichPolicies.has(name)) throw alreadyExists(`policy [${name}] already exists`);
  const [missing] = store.resolve(policy.indices, call.store.now()).missing;
  if (missing !== undefined) throw indexNotFound(missing);
  store.enrichPolicies.set(name, policy);
  return ACKNOWLEDGED;
}

function get(call: Call): Reply {
  const names = listParam(call, 'name');
  const policies = [...call.store.enrichPolicies]
    .filter(([name]) => names.length === 0 || names.includes(name))
    .map(([name, { type, query, indices, matchField, enrichFields }]) => ({
      config: { [type]: { name, query, indices, match_field: matchField, enrich_fields: enrichFields } },
    }));
  return { json: { policies } };
}

function execute(call: Call): Reply {
  const { store } = call;
  const name = pathParam(call, 'name');
  const policy = store.enrichPolicies.get(name);
  if (!policy) throw resourceNotFound(`policy [${name}] does not exist`);
  store.enrichPolicies.set(name, {
    ...policy,
    executed: executePolicy(store, name, policy, searchContextOf(call)),
  });
  return { json: { status: { phase: 'COMPLETE' } } };
}

function remove(call: Call): Reply {
  const name = pathParam(call, 'name');
  if (!call.store.enrichPolicies.delete(name)) throw resourceNotFound(`policy [${name}] not found`);
  return ACKNOWLEDGED;
}

export const enrichRoutes = [
  route('PUT', '/_enrich/policy/{name}', put),
  route('GET', '/_enrich/policy /_enrich/policy/{name}', get),
  route('DELETE', '/_enrich/policy/{name}', remove),
  route('PUT POST', '/_enrich/policy/{name}/_execute', execute),
];
