import { parseJson } from '../common/index.ts';
import { keywordModule } from './textual/keyword.ts';
import type { TypeModule } from './type-module.ts';

/** The JSON object of a document's leaves, given each as `key\0value` in the order of its doc values. */
export function flattenedOf(leaves: readonly string[]): string {
  const byKey = new Map<string, string[]>();
  for (const leaf of leaves) {
    const key = leaf.slice(0, leaf.indexOf('\0'));
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key)?.push(leaf.slice(key.length + 1));
  }
  const members = [...byKey].map(
    ([key, values]) => `${JSON.stringify(key)}:${JSON.stringify(values.length > 1 ? values : values[0])}`,
  );
  return `{${members.join()}}`;
}

export function leafOf(flattened: string, key: string): string | string[] | null {
  const leaves = JSON.parse(flattened) as Record<string, string | string[]>;
  return Object.hasOwn(leaves, key) ? leaves[key] : null;
}

export const flattenedModule: TypeModule<string> = { ...keywordModule, toCell: (text) => parseJson(text) };
