import {
  ElasticsearchError,
  illegalArgument,
  isJsonObject,
  matchesAnyWildcard,
  type JsonObject,
} from '../../common/index.ts';
import {
  checkLayers,
  flattenIndexSettings,
  nestSettings,
  objectOf,
  putIndexTemplate,
  resourceNotFound,
  stringsOf,
  validationFailed,
} from '../../store/index.ts';
import { bodyObject } from '../body.ts';
import { ACKNOWLEDGED, flagParam, listParam, pathParam, route, type Call, type Reply } from '../call.ts';

type Templates = Map<string, JsonObject>;

function named(call: Call, templates: Templates): [string, JsonObject][] {
  const patterns = listParam(call, 'name');
  return [...templates].filter(([name]) => patterns.length === 0 || matchesAnyWildcard(patterns, name));
}

const namesOne = (call: Call): boolean => /^[^*]+$/.test(pathParam(call, 'name'));

function withNestedSettings(layer: JsonObject): JsonObject {
  return layer.settings === undefined
    ? layer
    : { ...layer, settings: nestSettings(flattenIndexSettings(layer.settings)) };
}

function list(call: Call, kind: 'index' | 'component', templates: Templates): Reply {
  const found = named(call, templates).map(([name, json]) => ({
    name,
    [`${kind}_template`]: isJsonObject(json.template) ? { ...json, template: withNestedSettings(json.template) } : json,
  }));
  if (found.length === 0 && namesOne(call))
    throw resourceNotFound(`${kind} template matching [${pathParam(call, 'name')}] not found`);
  return { status: found.length === 0 && call.params.has('name') ? 404 : 200, json: { [`${kind}_templates`]: found } };
}

/** `checkUnused` throws if something still depends on the template. */
function remove(call: Call, templates: Templates, checkUnused?: (name: string) => void): Reply {
  const names = named(call, templates).map(([name]) => name);
  const asked = pathParam(call, 'name');
  if (names.length === 0 && asked !== '*') {
    if (templates === call.store.componentTemplates) throw resourceNotFound(asked);
    throw new ElasticsearchError(404, 'index_template_missing_exception', `index_template [${asked}] missing`);
  }
  for (const name of names) checkUnused?.(name);
  for (const name of names) templates.delete(name);
  return ACKNOWLEDGED;
}

function newName(call: Call, templates: Templates): string {
  const name = pathParam(call, 'name');
  if (flagParam(call, 'create') && templates.has(name))
    throw illegalArgument(`index template [${name}] already exists`);
  return name;
}

function putComponent(call: Call): Reply {
  const body = bodyObject(call);
  if (!isJsonObject(body.template)) throw illegalArgument('Required [template]');
  checkLayers([body.template]);
  call.store.componentTemplates.set(newName(call, call.store.componentTemplates), body);
  return ACKNOWLEDGED;
}

function putLegacy(call: Call): Reply {
  const body = bodyObject(call);
  const patterns = stringsOf(body.index_patterns);
  if (patterns.length === 0) throw validationFailed(['index patterns are missing']);
  checkLayers([body]);
  const parts = {
    settings: objectOf(body.settings),
    mappings: objectOf(body.mappings),
    aliases: objectOf(body.aliases),
  };
  call.store.legacyTemplates.set(newName(call, call.store.legacyTemplates), {
    order: 0,
    ...body,
    index_patterns: patterns,
    ...parts,
  });
  return ACKNOWLEDGED;
}

export const templateRoutes = [
  route('PUT POST', '/_index_template/{name}', (call) => {
    putIndexTemplate(call.store, newName(call, call.store.indexTemplates), bodyObject(call));
    return ACKNOWLEDGED;
  }),
  route('GET HEAD', '/_index_template /_index_template/{name}', (call) =>
    list(call, 'index', call.store.indexTemplates),
  ),
  route('DELETE', '/_index_template/{name}', (call) =>
    remove(call, call.store.indexTemplates, (name) => {
      const users = [...call.store.dataStreams].flatMap(([stream, { template }]) =>
        template === name ? [stream] : [],
      );
      if (users.length === 0) return;
      throw illegalArgument(
        `unable to remove composable templates [${name}] as they are in use by a data streams [${users.join(', ')}]`,
      );
    }),
  ),
  route('PUT POST', '/_component_template/{name}', putComponent),
  route('GET HEAD', '/_component_template /_component_template/{name}', (call) =>
    list(call, 'component', call.store.componentTemplates),
  ),
  route('DELETE', '/_component_template/{name}', (call) =>
    remove(call, call.store.componentTemplates, (name) => {
      const users = [...call.store.indexTemplates].flatMap(([user, json]) =>
        stringsOf(json.composed_of).includes(name) ? [user] : [],
      );
      if (users.length === 0) return;
      throw illegalArgument(
        `component templates [${name}] cannot be removed as they are still in use by index templates [${users.join(', ')}]`,
      );
    }),
  ),
  route('PUT POST', '/_template/{name}', putLegacy),
  route('GET HEAD', '/_template /_template/{name}', (call) => {
    const found = named(call, call.store.legacyTemplates).map(([name, json]) => [name, withNestedSettings(json)]);
    return { status: found.length === 0 && call.params.has('name') ? 404 : 200, json: Object.fromEntries(found) };
  }),
  route('DELETE', '/_template/{name}', (call) => remove(call, call.store.legacyTemplates)),
];
