import { ElasticsearchError, illegalArgument, type JsonObject } from '../common/index.ts';
import { entriesOf, flagOf } from './json-members.ts';
import { nameProblem } from './names.ts';
import type { Store } from './store.ts';

const ALIAS_OPTIONS = ['filter', 'index_routing', 'search_routing', 'is_write_index', 'is_hidden'];

export function checkAliasName(store: Store, alias: string): void {
  const isTaken = store.indices.has(alias) || store.dataStreams.has(alias);
  const problem =
    nameProblem(alias) ?? (isTaken ? 'an index or data stream exists with the same name as the alias' : undefined);
  if (problem)
    throw new ElasticsearchError(400, 'invalid_alias_name_exception', `Invalid alias name [${alias}]: ${problem}`);
}

/** `member` is an index or a data stream. */
export function addAlias(store: Store, alias: string, member: string, request: JsonObject): void {
  checkAliasName(store, alias);
  const routing =
    request.routing === undefined ? {} : { index_routing: request.routing, search_routing: request.routing };
  const options = entriesOf({ ...routing, ...request }).filter(
    ([key, value]) => ALIAS_OPTIONS.includes(key) && value !== null,
  );
  store.aliases.set(alias, new Map(store.aliases.get(alias)).set(member, Object.fromEntries(options)));
}

export function removeAlias(store: Store, alias: string, member: string): void {
  const members = new Map(store.aliases.get(alias));
  members.delete(member);
  if (members.size > 0) store.aliases.set(alias, members);
  else store.aliases.delete(alias);
}

export function aliasesOf(store: Store, member: string): [string, JsonObject][] {
  return [...store.aliases].flatMap(([alias, members]): [string, JsonObject][] => {
    const options = members.get(member);
    return options ? [[alias, options]] : [];
  });
}

/** The index or data stream that takes what is written to a name. */
export function writeMemberOf(store: Store, name: string): string {
  const members = store.aliases.get(name);
  if (!members) return name;
  for (const [member, options] of members) if (flagOf(options.is_write_index, members.size === 1)) return member;
  throw illegalArgument(
    `no write index is defined for alias [${name}]. The write index may be explicitly disabled using is_write_index=false ` +
      'or the alias points to multiple indices without one being designated as a write index',
  );
}

export function checkWriteIndices(store: Store): void {
  for (const [alias, members] of store.aliases) {
    const writers = [...members].flatMap(([member, options]) =>
      flagOf(options.is_write_index, false) ? [member] : [],
    );
    if (writers.length > 1)
      throw new ElasticsearchError(
        500,
        'illegal_state_exception',
        `alias [${alias}] has more than one write index [${writers.join()}]`,
      );
  }
}
