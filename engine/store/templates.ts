import {
  ElasticsearchError,
  illegalArgument,
  matchesAnyWildcard,
  unsupported,
  type JsonObject,
} from '../common/index.ts';
import { validationFailed, withWayRound } from './errors.ts';
import { flagOf, objectOf, stringsOf } from './json-members.ts';
import { Mapping, overlayMappings } from './mapping/index.ts';
import { applySettings, flattenIndexSettings } from './settings.ts';
import type { Store } from './store.ts';

/** The `settings`, `mappings` and `aliases` of an index to be, with the settings flattened. */
interface Blueprint {
  readonly settings: JsonObject;
  readonly mappings: JsonObject;
  readonly aliases: JsonObject;
}

/** Later layers win. */
export function combineLayers(layers: readonly JsonObject[]): Blueprint {
  return {
    settings: layers.reduce((settings, layer) => applySettings(settings, flattenIndexSettings(layer.settings)), {}),
    mappings: overlayMappings(layers.map((layer) => objectOf(layer.mappings))),
    aliases: layers.reduce((aliases, layer) => ({ ...aliases, ...objectOf(layer.aliases) }), {}),
  };
}

function matching(templates: ReadonlyMap<string, JsonObject>, name: string, rank: string): [string, JsonObject][] {
  return [...templates]
    .filter(([, template]) => matchesAnyWildcard(stringsOf(template.index_patterns), name))
    .sort(([, a], [, b]) => Number(a[rank] ?? 0) - Number(b[rank] ?? 0));
}

/** The index template of the highest priority that fits a name. */
export function indexTemplateFor(store: Store, name: string): { name: string; template: JsonObject } | undefined {
  const best = matching(store.indexTemplates, name, 'priority').at(-1);
  return best && { name: best[0], template: best[1] };
}

const BUILT_IN_PATTERNS = ['logs-*-*', 'metrics-*-*', 'synthetics-*-*'];
const BUILT_IN_PRIORITY = 100;
const BUILT_IN_COMPONENT = /^(?:ecs|logs|metrics|synthetics|data-streams)@(?:mappings|settings|tsdb-settings)$/;

const hasBuiltIns = (store: Store): boolean => flagOf(store.clusterSetting('stack.templates.enabled'), true);

/** A full distribution makes a data stream with ECS types of such a name. A plain index would give other answers. */
export function refuseBuiltInTemplate(store: Store, name: string): void {
  const pattern = BUILT_IN_PATTERNS.find((candidate) => matchesAnyWildcard([candidate], name));
  if (!pattern || !hasBuiltIns(store)) return;
  if (Number(indexTemplateFor(store, name)?.template.priority ?? 0) > BUILT_IN_PRIORITY) return;
  throw withWayRound(
    unsupported(`the built-in index template for [${pattern}], which makes [${name}] a data stream with ECS types,`),
    `Put an index template of your own with a priority above ${BUILT_IN_PRIORITY}, or set the cluster setting [stack.templates.enabled] to false`,
  );
}

function layersOf(store: Store, template: JsonObject): JsonObject[] {
  const components = stringsOf(template.composed_of).map((name) => store.componentTemplates.get(name));
  return [...components, template].map((part) => objectOf(part?.template));
}

/** Legacy templates count only where no index template fits. */
export function templateLayers(store: Store, name: string): JsonObject[] {
  const best = indexTemplateFor(store, name);
  return best
    ? layersOf(store, best.template)
    : matching(store.legacyTemplates, name, 'order').map(([, legacy]) => legacy);
}

export function checkLayers(layers: readonly JsonObject[]): void {
  const { mappings, settings } = combineLayers(layers);
  Mapping.of(mappings, settings);
}

export function putIndexTemplate(store: Store, name: string, template: JsonObject): void {
  const patterns = stringsOf(template.index_patterns);
  if (patterns.length === 0) throw validationFailed(['index patterns are missing']);
  const optional = stringsOf(template.ignore_missing_component_templates);
  const missing = stringsOf(template.composed_of).filter(
    (part) => !store.componentTemplates.has(part) && !optional.includes(part),
  );
  const builtIn = missing.find((part) => BUILT_IN_COMPONENT.test(part));
  if (builtIn && hasBuiltIns(store)) {
    throw withWayRound(
      unsupported(`the built-in component template [${builtIn}]`),
      'Put a component template of that name first, with the fields that you use',
    );
  }
  if (missing.length > 0) {
    const problem = `index template [${name}] specifies component templates [${missing.join(', ')}] that do not exist`;
    throw new ElasticsearchError(
      400,
      'invalid_index_template_exception',
      `index_template [${name}] invalid, cause [${problem}]`,
    );
  }
  const priority = Number(template.priority ?? 0);
  for (const [otherName, other] of store.indexTemplates) {
    const others = stringsOf(other.index_patterns);
    const overlaps =
      patterns.some((own) => matchesAnyWildcard(others, own)) ||
      others.some((theirs) => matchesAnyWildcard(patterns, theirs));
    if (otherName === name || Number(other.priority ?? 0) !== priority || !overlaps) continue;
    throw illegalArgument(
      `index template [${name}] has index patterns [${patterns.join(', ')}] matching patterns from existing templates [${otherName}] ` +
        `with patterns (${otherName} => [${others.join(', ')}]) that have the same priority [${priority}], ` +
        'multiple index templates may not match during index creation, please use a different priority',
    );
  }
  checkLayers(layersOf(store, template));
  store.indexTemplates.set(name, {
    ...template,
    index_patterns: patterns,
    composed_of: stringsOf(template.composed_of),
  });
}
