import { Engine } from '../../engine.ts';

/** An engine with one index for each entry: its fields' types, and its documents. */
export async function loadedEngine(indices: Record<string, [Record<string, string>, object[]]>): Promise<Engine> {
  const engine = new Engine();
  for (const [name, [types, documents]] of Object.entries(indices)) {
    const properties = Object.fromEntries(Object.entries(types).map(([field, type]) => [field, { type }]));
    const settings = name.startsWith('lookup') ? { 'index.mode': 'lookup' } : {};
    await engine.request({
      method: 'PUT',
      path: `/${name}`,
      body: JSON.stringify({ settings, mappings: { properties } }),
    });
    const body = documents.map((document) => `{"index":{}}\n${JSON.stringify(document)}\n`).join('');
    await engine.request({ method: 'POST', path: `/${name}/_bulk?refresh=true`, body });
  }
  return engine;
}
