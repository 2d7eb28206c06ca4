import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import type { Engine, StubReply } from '../engine/index.ts';

/** The file maps routes to replies, or is a module whose default export is given the engine. */
export async function applyStubFile(engine: Engine, path: string): Promise<void> {
  try {
    if (/\.[cm]?js$/.test(path)) {
      const { default: setUp } = (await import(pathToFileURL(path).href)) as { default: unknown };
      if (typeof setUp !== 'function') throw new Error('its default export must be a function that takes the engine');
      await setUp(engine);
      return;
    }
    const exact = (_: unknown, value: unknown): unknown =>
      typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
    const stubs: unknown = parse(await readFile(path, 'utf8'), exact, { intAsBigInt: true });
    if (typeof stubs !== 'object' || stubs === null || Array.isArray(stubs))
      throw new Error('it must map routes, such as "POST /_reindex", to a status and a body');
    for (const [route, reply] of Object.entries(stubs).toReversed()) engine.stub(route, reply as StubReply);
  } catch (error) {
    throw new Error(`${path}: ${error instanceof Error ? error.message : String(error)}`, { cause: error });
  }
}
