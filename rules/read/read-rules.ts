import { isJsonArray, type JsonObject } from '../../engine/index.ts';
import { memberAt, textAt, type Found } from './json-strings.ts';
import { mayHoldQueries, readJson, readSavedQueries } from './read-queries.ts';
import { offsetOfPlace, placeOfOffset, type SavedQueries, type SavedQuery } from './saved-query.ts';
import { readToml } from './toml.ts';

const TOML_FILE = /\.toml$/i;
const EQL_FILE = /\.eql$/i;

/** Tells the files that `readRules` reads from the others in a folder. `start` gives the first pages of its text. */
export function mayHoldRules(file: string, start: () => string): boolean {
  if (TOML_FILE.test(file)) return /^\W*\[(rule|hunt)\]/m.test(start());
  if (EQL_FILE.test(file) || mayHoldQueries(file, start)) return true;
  return /\.(ndjson|jsonl)(\.\d+)?$/i.test(file) && start().startsWith('{"formatVersion"');
}

/** Reads all that `readSavedQueries` does, .eql files, TOML and journals. The lines of the text end in line feeds. */
export function readRules(file: string, text: string): SavedQueries {
  if (TOML_FILE.test(file)) return readToml(text);
  if (EQL_FILE.test(file)) return { queries: queriesOfEql(text), problems: [] };
  return /\.esql$/i.test(file) ? readSavedQueries(file, text) : readJson(text, otherQueryOf);
}

const EQL_TOKEN = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"{3,5}|"(?:[^"\\\n]|\\.)*"|`[^`]*`|\S/g;

/** A `;` ends a query. */
function queriesOfEql(text: string): SavedQuery[] {
  const spans: { start: number; end: number }[] = [];
  let isOpen = false;
  for (const { 0: token, index } of text.matchAll(EQL_TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (!isOpen && token !== ';') spans.push({ start: index, end: index });
    isOpen = token !== ';';
    if (isOpen) spans[spans.length - 1].end = index + token.length;
  }
  return spans.map(({ start, end }, at) => {
    const query = text.slice(start, end);
    return {
      language: 'eql',
      query,
      key: `query ${at + 1}`,
      line: placeOfOffset(text, start).line,
      placeOf: (place) => placeOfOffset(text, start + offsetOfPlace(query, place)),
    };
  });
}

/** A record of a journal, or a rule that has no query, as one of machine learning. */
function otherQueryOf(json: JsonObject): Found | undefined {
  const [id, ruleId, type] = ['id', 'rule_id', 'type'].map((name) => textAt(json, name));
  if (ruleId && type && typeof json.query !== 'string')
    return { language: type, query: '', key: ruleId, title: textAt(json, 'name'), path: ['type'] };
  const query = textAt(json, 'request.query');
  if (json.formatVersion === undefined || id === undefined || query === undefined) return undefined;
  const params = memberAt(json, 'request.params')?.value;
  return {
    language: json.redacted ? 'redacted' : json.eql ? 'eql' : 'esql',
    query,
    key: id,
    indices: textAt(json, 'eql.index')?.split(','),
    params: isJsonArray(params) ? params : undefined,
    requests: 1,
    path: ['request', 'query'],
  };
}
