import { isJsonArray, isJsonObject, splitQueries, type Json, type JsonObject } from '../../engine/index.ts';
import { offsetInJson, tryParseJson, type Found, type Path } from './json-strings.ts';
import { queriesOfKibana } from './kibana.ts';
import { queryOfLog } from './query-log.ts';
import { offsetOfPlace, placeOfOffset, type Place, type SavedQueries, type SavedQuery } from './saved-query.ts';

const ESQL_FILE = /\.esql$/i;
const JSON_FILE = /\.(ndjson|jsonl|json|log)(\.gz)?$/i;
const MARK_OF_JSON =
  /"(rule_id|coreMigrationVersion|migrationVersion|kibanaSavedObjectMeta|panelsJSON|esql(Query)?)\\?"\s*:|"language"\s*:\s*"(esql|eql|kuery|lucene)"|"(elasticsearch\.)?querylog[."]/;

/** Tells a file of queries from the data files beside it. `start` gives the first pages of its text. */
export function mayHoldQueries(file: string, start: () => string): boolean {
  if (!JSON_FILE.test(file)) return ESQL_FILE.test(file);
  const text = start();
  // A journal or a report may quote anything.
  return !/^\W*formatVersion"/.test(text) && MARK_OF_JSON.test(text);
}

/** Reads an .esql file, an export of Kibana's saved objects or rules, or a query log. Its lines end in line feeds. */
export function readSavedQueries(file: string, text: string): SavedQueries {
  return ESQL_FILE.test(file) ? { queries: queriesOfEsql(text), problems: [] } : readJson(text);
}

function queriesOfEsql(text: string): SavedQuery[] {
  return splitQueries(text).map(({ query, offset, line, title }, at) => ({
    language: 'esql',
    query,
    key: `query ${at + 1}`,
    title,
    line,
    placeOf: (place) => placeOfOffset(text, offset + offsetOfPlace(query, place)),
  }));
}

type Finder = (json: JsonObject) => Found | undefined;

/** One document, or one on each line. `findOther` knows further kinds of document. */
export function readJson(text: string, findOther?: Finder): SavedQueries {
  const isOneDocument = text.trim().includes('\n') && tryParseJson(text) !== undefined;
  const queries = new Map<string, SavedQuery>();
  const problems: SavedQueries['problems'][number][] = [];
  for (const [at, written] of (isOneDocument ? [text] : text.split('\n')).entries()) {
    const json = tryParseJson(written);
    if (json === undefined && written.trim() !== '')
      problems.push({ line: at + 1, message: 'the line is cut short, or not JSON' });
    for (const { path, ...found } of queriesIn(json, [], findOther)) {
      const earlier = queries.get(found.key);
      if (earlier?.requests) {
        queries.set(found.key, { ...earlier, requests: earlier.requests + 1, time: found.time });
        continue;
      }
      const placeOf = (place: Place): Place => {
        const { line, column } = placeOfOffset(written, offsetIn(written, path, offsetOfPlace(found.query, place)));
        return { line: line + at, column };
      };
      let key = found.key;
      for (let count = 2; queries.has(key); count++) key = `${found.key} ${count}`;
      queries.set(key, { ...found, key, line: isOneDocument ? placeOf({ line: 1, column: 1 }).line : at + 1, placeOf });
    }
  }
  return { queries: [...queries.values()], problems };
}

/** The parser that knows places refuses a repeated key, which Kibana's does not. */
function offsetIn(text: string, path: Path, offset: number): number {
  try {
    return offsetInJson(text, path, offset);
  } catch {
    return 0;
  }
}

/** Kibana's APIs answer with a list under one of these names, and a search of the logs with hits. */
const WRAPPERS = ['saved_objects', 'data', 'hits', '_source'];

function queriesIn(json: Json | undefined, path: Path, findOther?: Finder): Found[] {
  if (isJsonArray(json)) return json.flatMap((item, at) => queriesIn(item, [...path, at], findOther));
  if (!isJsonObject(json)) return [];
  const logged = findOther?.(json) ?? queryOfLog(json);
  const own = (logged ? [logged] : queriesOfKibana(json)).map((found) => ({
    ...found,
    path: [...path, ...found.path],
  }));
  return own.length > 0 ? own : WRAPPERS.flatMap((name) => queriesIn(json[name], [...path, name], findOther));
}
