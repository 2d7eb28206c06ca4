import type { Credentials } from './config.ts';
import type { Connection, TargetOptions, TargetRole } from './target.ts';
import { readTextFile } from './files/read-text.ts';

/** The shadow has variables of its own, so that a key for production never goes to another cluster by accident. */
export function environmentPrefix(role: TargetRole | undefined): string {
  return role === 'shadow' ? 'ESQL_PARITY_SHADOW_' : 'ESQL_PARITY_';
}

/** Credentials come from the first that has any: the URL, its entry in the config file, the environment. */
export function connectionTo(address: string, configured: Credentials | undefined, options: TargetOptions): Connection {
  if (!URL.canParse(address)) throw new Error(`${address.replace(/\/\/.*@/s, '//')} is not a valid URL`);
  const url = new URL(address);
  const variable = (name: string): string | undefined =>
    (options.env ?? process.env)[environmentPrefix(options.role) + name] || undefined;
  const caFile = options.ca ?? configured?.ca ?? variable('CA');
  return {
    url: baseUrl(url),
    authorization:
      authorizationOf({ username: percentDecoded(url.username), password: percentDecoded(url.password) }) ??
      authorizationOf(configured ?? {}) ??
      authorizationOf({ apiKey: variable('API_KEY'), username: variable('USERNAME'), password: variable('PASSWORD') }),
    ca: caFile === undefined ? undefined : readCertificates(caFile),
  };
}

export function baseUrl(url: URL): string {
  return url.origin + url.pathname.replace(/\/+$/, '');
}

function authorizationOf({ apiKey, username, password }: Credentials): string | undefined {
  if (apiKey) return `ApiKey ${apiKey.trim()}`;
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${username || 'elastic'}:${password ?? ''}`).toString('base64')}`;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readCertificates(file: string): string {
  const pem = readTextFile(file);
  if (!pem.includes('-----BEGIN CERTIFICATE-----')) throw new Error(`${file} holds no certificate in PEM format`);
  return pem;
}
