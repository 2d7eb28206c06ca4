import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringifyJson, type JsonObject } from '../engine/index.ts';
import { bulkText } from '../targets/index.ts';
import { indexing, type Data, type Dataset } from './data/dataset.ts';
import { DATASETS_FILE } from './data/datasets-json.ts';
import { fingerprintOf } from './data/load-index.ts';
import { dataNeeded } from './data/needs.ts';
import { stemOf } from './data/write-datasets.ts';
import type { SuiteFile } from './suite.ts';

/** All that the suite's queries read. Throws if two tests mean different things by one name. */
export async function dataOfSuite(suite: readonly SuiteFile[]): Promise<Required<Data>> {
  const seen = new Set<object>();
  const owners = new Map<string, { content: string; file?: string }>();
  async function newOf<T extends { name: string }>(
    kind: string,
    parts: readonly T[],
    contentOf: (part: T) => Promise<string> | string,
    file?: string,
  ): Promise<T[]> {
    const added: T[] = [];
    for (const part of parts.filter((it) => !seen.has(it))) {
      seen.add(part);
      const [key, content] = [`${kind} ${part.name}`, await contentOf(part)];
      const owner = owners.get(key);
      if (owner && owner.content !== content) {
        throw new Error(
          `the ${key} differs between ${owner.file} and ${file}; rename one, or write and run them apart`,
        );
      }
      if (!owner) added.push(part);
      owners.set(key, owner ?? { content, file });
    }
    return added;
  }
  let all: Required<Data> = { datasets: [], policies: [], views: [] };
  for (const { file, cases, data } of suite) {
    for (const { request } of cases) {
      if (!request || !data) continue;
      const { datasets, policies, views = [] } = dataNeeded(request.query, data(), true);
      const digest = async (it: Dataset): Promise<string> => fingerprintOf(it, await it.definition());
      all = {
        datasets: all.datasets.concat(await newOf('index', datasets, digest, file)),
        policies: all.policies.concat(await newOf('policy', policies, (it) => stringifyJson(it.definition), file)),
        views: all.views.concat(await newOf('view', views, (it) => it.query, file)),
      };
    }
  }
  return all;
}

/** Writes each part as the body of the request that loads it, and a datasets.json that lists the files. */
export async function writeBulkFiles(folder: string, { datasets, policies, views }: Required<Data>): Promise<void> {
  const write = (file: string, json: JsonObject): Promise<void> =>
    writeFile(join(folder, file), `${stringifyJson(json, 2)}\n`);
  const entries = new Map<string, JsonObject>();
  await mkdir(views.length > 0 ? join(folder, 'views') : folder, { recursive: true });
  for (const dataset of datasets) {
    const stem = await stemOf(dataset.name);
    const entry = { data: `${stem}.ndjson`, mapping: `${stem}.mapping.json` };
    await write(entry.mapping, await dataset.definition());
    await writeFile(join(folder, entry.data), bulkOf(dataset));
    entries.set(dataset.name, {
      ...entry,
      ...(dataset.aliases?.length && { aliases: (await dataset.definition()).aliases }),
    });
  }
  for (const { name, definition } of policies) {
    const enrichPolicy = `${await stemOf(name)}.policy.json`;
    await write(enrichPolicy, definition);
    entries.set(name, { enrichPolicy });
  }
  for (const { name, query } of views)
    await writeFile(join(folder, 'views', `${await stemOf(name)}.esql`), `${query}\n`);
  await write(DATASETS_FILE, Object.fromEntries(entries));
}

async function* bulkOf(dataset: Dataset): AsyncGenerator<string> {
  for await (const batch of dataset.documents()) {
    yield bulkText(batch.map(indexing).map((it) => ({ ...it, metadata: { _index: dataset.name, ...it.metadata } })));
  }
}
