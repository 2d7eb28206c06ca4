import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isJsonObject, stringifyJson, TYPES_SINCE, type JsonObject } from '../../engine/index.ts';
import { failureOf, type Target } from '../../targets/index.ts';
import { call, callIfFound, Refused } from './call.ts';
import type { Dataset, IndexDefinition } from './dataset.ts';
import { changeFields } from './mappings.ts';
import type { MissingField } from './needs.ts';
import { createPlainIndex } from './plain-index.ts';
import { withProgress } from './progress.ts';
import { sendDocuments } from './send-documents.ts';

/** The key in a mapping's `_meta` that shows an index to be ours, and so ours to replace. */
const MARK = 'esql-parity';
const OTHER_LOAD_WAIT_MS = 20_000;
const POLL_MS = 200;
const UNKNOWN_TYPE = /(?:No handler for type|The mapper type) \[(\w+)\] declared on field/;

interface Mark extends JsonObject {
  readonly fingerprint: string;
  readonly isComplete: boolean;
  readonly missing?: readonly (MissingField & JsonObject)[];
}

/**
 * Makes the target hold the data set, unless it does already. It never touches an index that it did not create.
 * Gives the fields that had to be left out, because the target lacks their type.
 */
export async function loadIndex(target: Target, dataset: Dataset): Promise<readonly MissingField[]> {
  const { name } = dataset;
  if (/[*,\\/?"<>| #:]|^[-_+]|^\.{0,2}$/.test(name)) throw new Error(`"${name}" cannot be the name of an index`);
  const path = `/${encodeURIComponent(name)}`;
  const definition = await dataset.definition();
  const fingerprint = target.engine ? '' : await fingerprintOf(dataset, definition);
  const earlier = await settledMark(target, name, fingerprint);
  // Only a load tells which lines the index refuses.
  const isReusable = !target.engine && !dataset.badLines?.areSkipped;
  if (earlier?.isComplete && earlier.fingerprint === fingerprint && isReusable) return earlier.missing ?? [];
  // Joining somebody's alias would change what their queries find.
  for (const alias of Object.keys(definition.aliases ?? {})) await markOf(target, alias);
  if (earlier) await callIfFound(target, 'DELETE', path);

  const meta = (mark: Mark): JsonObject => ({ _meta: { ...(definition.mappings?._meta as JsonObject), [MARK]: mark } });
  const mappings = { ...definition.mappings, ...meta({ fingerprint, isComplete: false }) };
  let missing: Mark['missing'];
  try {
    missing = await createIndex(target, name, { ...definition, mappings });
  } catch (error) {
    const lostRace = error instanceof Refused && error.failure.type === 'resource_already_exists_exception';
    if (lostRace) return loadIndex(target, dataset);
    throw error;
  }
  try {
    await withProgress(`Loading ${name}`, dataset.file, (onProgress) => sendDocuments(target, dataset, onProgress));
  } catch (error) {
    await callIfFound(target, 'DELETE', path).catch(() => undefined);
    throw error;
  }
  await call(target, 'POST', `${path}/_refresh`);
  await call(target, 'PUT', `${path}/_mapping`, meta({ fingerprint, isComplete: true, missing }));
  return missing ?? [];
}

export async function fingerprintOf(dataset: Dataset, definition: IndexDefinition): Promise<string> {
  const hash = createHash('sha256').update(stringifyJson(definition));
  if (dataset.badLines?.areSkipped) hash.update('without bad lines');
  for await (const batch of dataset.documents()) for (const { id, source } of batch) hash.update(`${id}\n${source}\n`);
  return hash.digest('hex');
}

/** Another shard of the same run may be loading the same data at this moment. */
async function settledMark(target: Target, name: string, fingerprint: string): Promise<Mark | undefined> {
  const deadline = Date.now() + OTHER_LOAD_WAIT_MS;
  for (;;) {
    const mark = await markOf(target, name);
    if (!mark || mark.isComplete || mark.fingerprint !== fingerprint || Date.now() > deadline) return mark;
    await sleep(POLL_MS);
  }
}

/** Undefined if the name is free. Throws if somebody else's index, alias or data stream has it. */
async function markOf(target: Target, name: string): Promise<Mark | undefined> {
  const indices = await callIfFound(target, 'GET', `/${encodeURIComponent(name)}/_mapping`);
  if (!indices) return undefined;
  const marks = Object.keys(indices).map((index) =>
    [index, 'mappings', '_meta', MARK].reduce<unknown>((at, key) => isJsonObject(at) && at[key], indices),
  );
  if (marks.length > 0 && marks.every(isJsonObject)) return marks[0] as Mark;
  throw new Error(
    `${target.name} already has an index ${name} that esql-parity did not create, and it is left as it is. ` +
      'Rename the data set, or use another cluster.',
  );
}

async function createIndex(target: Target, index: string, definition: IndexDefinition): Promise<Mark['missing']> {
  try {
    const response = await createPlainIndex(target, index, definition);
    if (response.status >= 300)
      throw new Refused(`PUT /${encodeURIComponent(index)} on ${target.name}`, failureOf(response));
    return [];
  } catch (error) {
    const type = error instanceof Refused ? UNKNOWN_TYPE.exec(error.failure.reason)?.[1] : undefined;
    // The engine lacks only the types of later releases. Any other that it does not know is a mistake.
    if (type === undefined || (target.isStandIn && !Object.hasOwn(TYPES_SINCE, type))) throw error;
    const missing: { name: string; type: string }[] = [];
    const mappings = changeFields(definition.mappings ?? {}, (field, name, isMultiField) => {
      if (field.type !== type) return field;
      missing.push({ name, type });
      // A disabled object takes any value and gives no column, where no mapping at all would let one be guessed.
      return isMultiField ? undefined : { type: 'object', enabled: false };
    });
    if (missing.length === 0) throw error;
    return [...missing, ...((await createIndex(target, index, { ...definition, mappings })) ?? [])];
  }
}
