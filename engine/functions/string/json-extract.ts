import { unsupported, ValueFailure } from '../../common/index.ts';
import { leafOf, STRINGS, type Value } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { JsonCursor } from './json-cursor.ts';
import { illegalValue, stringParameter } from './parameters.ts';

const STEP = /\.([^.[\]*?]+)|\[\s*(?:(0|[1-9]\d{0,8})|'([^'\\]*)'|"([^"\\]*)")\s*\]/gy;

/** Keys and array indices. How Elasticsearch words a refusal of other paths is not documented. */
function stepsOf(path: string): (string | number)[] {
  const rooted = /^\$($|[.[])/.test(path) ? path.slice(1) : path.replace(/^(?!\[)/, '.');
  const matches = [...rooted.matchAll(STEP)];
  if (matches.map(([step]) => step).join('') !== rooted) throw unsupported(`JSON path [${path}]`);
  return matches.map((match) => (match[2] ? Number(match[2]) : (match.at(1) ?? match.at(3) ?? match[4])));
}

const NO_SOURCE = '_source is null; this typically means the index has _source disabled in its mapping';

function extract(json: string | null, path: string): string | null {
  if (json === null) throw new ValueFailure('java.lang.IllegalStateException', NO_SOURCE);
  const cursor = new JsonCursor(json);
  for (const step of stepsOf(path)) {
    const outcome = cursor.enter(step);
    if (outcome === 'found') continue;
    const pastEnd = outcome === 'absent' && typeof step === 'number';
    throw illegalValue(pastEnd ? 'array index out of bounds' : `path [${path}] does not exist`);
  }
  const value = cursor.readValue();
  if (value === 'null') return null;
  return value.startsWith('"') ? (JSON.parse(value) as string) : value;
}

export const jsonExtract: ScalarFunction = {
  kind: 'scalar',
  name: 'json_extract',
  since: '9.4',
  description: 'The value at a path in a JSON text, as a string.',
  parameters: [
    { name: 'string', types: [...STRINGS, '_source'], expects: 'keyword, text or _source', examples: ['{"a":[1,2]}'] },
    stringParameter('path', ['$', 'a', 'a[1]', "['a']"]),
  ],
  returns: 'keyword',
  bind: ({ args }) => ({
    shape: 'row',
    modes: [args[0].type === '_source' ? 'nullable' : 'single', 'single'],
    run: extract,
  }),
};

function extractLeaf(flattened: string, key: string): Value {
  if (/^$|[[\]]/.test(key)) throw unsupported(`the path [${key}] in FIELD_EXTRACT`);
  return leafOf(flattened, key);
}

export const fieldExtract: ScalarFunction = {
  kind: 'scalar',
  name: 'field_extract',
  since: '9.5',
  description: 'The values of one dotted key of a `flattened` field, as strings.',
  parameters: [{ name: 'field', types: ['flattened'], expects: 'flattened' }, stringParameter('path', ['a', 'a.b'])],
  returns: 'keyword',
  bind: () => ({ shape: 'row', run: extractLeaf }),
};
