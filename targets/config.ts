import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { withLineFeeds } from './files/decoder.ts';
import { readTextFile } from './files/read-text.ts';

export const DEFAULT_CONFIG_FILE = 'esql-parity.yml';

export interface Credentials {
  readonly apiKey?: string;
  readonly username?: string;
  readonly password?: string;
  /** Path of a PEM file. */
  readonly ca?: string;
}

export interface ConfiguredTarget extends Credentials {
  readonly url: string;
}

interface Config {
  readonly file?: string;
  readonly targets: ReadonlyMap<string, ConfiguredTarget>;
  /** Flags of the proxy, by name. */
  readonly proxy: Readonly<Record<string, string>>;
}

/** The file is YAML, of which JSON is a subset. */
export async function readConfig(path: string | undefined): Promise<Config> {
  if (path === undefined && !existsSync(DEFAULT_CONFIG_FILE)) return { targets: new Map(), proxy: {} };
  const file = path ?? DEFAULT_CONFIG_FILE;
  const [{ LineCounter, parseDocument }, { z }] = await Promise.all([import('yaml'), import('zod')]);
  const lineCounter = new LineCounter();
  // Every scalar stays a string: a password may look like a number. Pretty errors would quote a line with a secret.
  const document = parseDocument(withLineFeeds(readTextFile(file)), {
    schema: 'failsafe',
    prettyErrors: false,
    lineCounter,
  });
  const [syntaxError] = document.errors;
  if (syntaxError) throw new Error(`${file}:${lineCounter.linePos(syntaxError.pos[0]).line}: ${syntaxError.message}`);

  const text = z.string().optional();
  const target = z.strictObject({
    url: z.url({ protocol: /^https?$/ }),
    apiKey: text,
    username: text,
    password: text,
    ca: text,
  });
  const config = z
    .strictObject({
      targets: z.record(z.string(), target).default({}),
      proxy: z.record(z.string(), z.string()).default({}),
    })
    .safeParse(document.toJS() || {});
  if (!config.success) {
    const [{ path: place, message }] = config.error.issues;
    throw new Error([file, ...(place.length > 0 ? [place.join('.')] : []), message].join(': '));
  }
  const targets = new Map(
    Object.entries(config.data.targets).map(([name, entry]) => [
      name,
      { ...entry, ca: entry.ca && resolve(dirname(file), entry.ca) },
    ]),
  );
  return { file, targets, proxy: config.data.proxy };
}
