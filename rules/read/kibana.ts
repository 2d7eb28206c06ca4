import { isJsonArray, isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { memberAt, textAt, tryParseJson, type Found, type Path } from './json-strings.ts';

/** The members in which searches, panels, controls and alerting rules keep ES|QL. */
const HOLDS_ESQL = new Set(['esql', 'esqlQuery']);

/** Kibana gives the bounds of its time picker. These take in all data. */
const TIME_BOUNDS = { _tstart: '1970-01-01T00:00:00.000Z', _tend: '2100-01-01T00:00:00.000Z' };

/** The queries of a saved object or of a detection rule, as Kibana exports them. */
export function queriesOfKibana(object: JsonObject): Found[] {
  const key = textAt(object, 'rule_id', 'attributes.params.ruleId', 'id', 'name') ?? '';
  const title = textAt(object, 'attributes.title', 'attributes.name', 'name');
  const rule = ruleAt(object, '') ?? ruleAt(object, 'attributes.params.') ?? ruleAt(object, 'attributes.');
  if (rule) return [{ ...rule, key, title }];
  if (!isJsonObject(object.attributes) && !isJsonObject(object.params)) return [];

  const found = new Map<string, Found>();
  const visit = (json: Json | undefined, path: Path, panel: JsonObject | undefined): void => {
    const name = String(path.at(-1));
    if (isJsonArray(json)) json.forEach((item, at) => visit(item, [...path, at], panel));
    else if (isJsonObject(json)) {
      for (const member of Object.keys(json))
        visit(json[member], [...path, member], 'panelIndex' in json ? json : panel);
    } else if (typeof json !== 'string' || json.trim() === '') return;
    else if (name.endsWith('JSON')) visit(tryParseJson(json), path, panel);
    else if (HOLDS_ESQL.has(name)) {
      // A chart repeats its query for each layer.
      const place = [key, textAt(panel, 'panelIndex')].filter(Boolean).join(' ');
      if (found.has(`${place} ${json}`)) return;
      const panelTitle = textAt(panel, 'title', 'embeddableConfig.title', 'embeddableConfig.attributes.title');
      const titles = [title, panelTitle].filter(Boolean).join(': ') || undefined;
      found.set(`${place} ${json}`, {
        language: 'esql',
        query: json,
        key: place,
        title: titles,
        params: paramsOf(json),
        path,
      });
    }
  };
  visit(object, [], undefined);
  return [...found.values()];
}

function ruleAt(object: JsonObject, prefix: string): Omit<Found, 'key'> | undefined {
  const [language, query] = [textAt(object, `${prefix}language`), memberAt(object, `${prefix}query`)];
  if (language === undefined || typeof query?.value !== 'string' || textAt(object, `${prefix}type`) === undefined)
    return undefined;
  const index = memberAt(object, `${prefix}index`)?.value;
  return {
    language,
    query: query.value,
    indices: isJsonArray(index) ? index.map(String) : undefined,
    minStackVersion: textAt(object, `${prefix}min_stack_version`, `${prefix}meta.min_stack_version`),
    path: query.path,
  };
}

export function paramsOf(query: string): Json[] | undefined {
  const used = Object.entries(TIME_BOUNDS).filter(([name]) => query.includes(`?${name}`));
  return used.length > 0 ? used.map(([name, value]) => ({ [name]: value })) : undefined;
}
