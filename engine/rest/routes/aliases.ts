import { ElasticsearchError, illegalArgument, matchesAnyWildcard, type JsonObject } from '../../common/index.ts';
import {
  addAlias,
  aliasesOf,
  checkWriteIndices,
  deleteIndex,
  entriesOf,
  flagOf,
  listOf,
  objectOf,
  removeAlias,
  stringsOf,
  validationFailed,
} from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { listParam, route, type Call, type Reply } from '../call.ts';
import { targetsOf } from './targets.ts';

const patternsOf = (names: readonly string[]): string[] => names.map((name) => (name === '_all' ? '*' : name));

/** The indices and data streams behind the patterns. */
function membersOf(call: Call, patterns?: string[]): string[] {
  return [
    ...new Set(
      targetsOf(call, patterns).names.flatMap((name) => [...(call.store.aliases.get(name)?.keys() ?? [name])]),
    ),
  ];
}

function aliasesMissing(names: readonly string[]): ElasticsearchError {
  const details = { 'resource.type': 'aliases', 'resource.id': names.join() };
  return new ElasticsearchError(404, 'aliases_not_found_exception', `aliases [${names.join(', ')}] missing`, details);
}

/** Gives the names that it was to remove, if it found none of them. */
function applyAction(call: Call, kind: string, action: JsonObject): string[] | undefined {
  const { store } = call;
  if (!['add', 'remove', 'remove_index'].includes(kind))
    throw illegalArgument(`[alias_action] unknown field [${kind}]`);
  const patterns = stringsOf(action.indices ?? action.index);
  const names = stringsOf(action.aliases ?? action.alias);
  if (patterns.length === 0) throw validationFailed(['One of [index] or [indices] is required']);
  if (names.length === 0 && kind !== 'remove_index')
    throw validationFailed(['One of [alias] or [aliases] is required']);
  let found = kind !== 'remove';
  for (const member of membersOf(call, patterns)) {
    if (kind === 'remove_index') deleteIndex(store, store.index(member).name);
    else if (kind === 'add') for (const name of names) addAlias(store, name, member, action);
    else {
      const present = aliasesOf(store, member).filter(([name]) => matchesAnyWildcard(patternsOf(names), name));
      for (const [name] of present) removeAlias(store, name, member);
      found ||= present.length > 0;
    }
  }
  if (!found && flagOf(action.must_exist, false)) throw aliasesMissing(names);
  return found ? undefined : names;
}

/** All of them take effect, or none. Indices are removed first, so that an alias can take the name of one. */
function applyActions(call: Call, actions: readonly (readonly [string, JsonObject])[]): Reply {
  if (actions.length === 0) throw illegalArgument('No action specified');
  return call.store.atomically(() => {
    const ordered = actions.toSorted(([a], [b]) => Number(b === 'remove_index') - Number(a === 'remove_index'));
    const missed = ordered
      .map(([kind, action]) => applyAction(call, kind, action))
      .filter((names) => names !== undefined);
    if (missed.length === actions.length) throw aliasesMissing(missed.flat());
    checkWriteIndices(call.store);
    return { json: { acknowledged: true, errors: missed.length > 0 } };
  });
}

function applyToPath(call: Call, kind: string): Reply {
  return applyActions(call, [
    [kind, { ...bodyObject(call), indices: listParam(call, 'index'), aliases: listParam(call, 'name') }],
  ]);
}

function get(call: Call): Reply {
  const patterns = patternsOf(listParam(call, 'name'));
  const members = membersOf(call)
    .map(
      (member) =>
        [
          member,
          aliasesOf(call.store, member).filter(([name]) => patterns.length === 0 || matchesAnyWildcard(patterns, name)),
        ] as const,
    )
    .filter(([, aliases]) => patterns.length === 0 || aliases.length > 0);
  const json = Object.fromEntries(
    members.map(([member, aliases]) => [member, { aliases: Object.fromEntries(aliases) }]),
  );
  const found = members.flatMap(([, aliases]) => aliases.map(([name]) => name));
  const missing = patterns.filter((pattern) => !pattern.includes('*') && !found.includes(pattern));
  if (missing.length === 0) return { json };
  return {
    status: 404,
    json: { error: `alias${missing.length > 1 ? 'es' : ''} [${missing.join()}] missing`, status: 404, ...json },
  };
}

export const aliasRoutes = [
  route('GET HEAD', '/_alias /_alias/{name} /{index}/_alias /{index}/_alias/{name}', get),
  route('PUT POST', '/{index}/_alias/{name} /{index}/_aliases/{name}', (call) => applyToPath(call, 'add')),
  route('DELETE', '/{index}/_alias/{name} /{index}/_aliases/{name}', (call) => applyToPath(call, 'remove')),
  route('GET', '/_aliases', get),
  route('POST', '/_aliases', (call) => {
    const actions = listOf(bodyObject(call).actions).flatMap(entriesOf);
    return applyActions(
      call,
      actions.map(([kind, action]) => [kind, objectOf(action)]),
    );
  }),
];
