import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';

export function isLoopback(host: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(host.toLowerCase()) || (isIPv4(host) && host.startsWith('127.'));
}

/** The status with which to refuse a request, if it is to be refused. */
export function refusalOf({ headers }: IncomingMessage, token: string | undefined): 401 | 403 | undefined {
  // A web page can point a name of its own at 127.0.0.1, and would then be allowed to read what we serve.
  if (token === undefined) return isLoopback((headers.host ?? '').replace(/:\d+$/, '')) ? undefined : 403;
  const [, scheme = '', value = ''] = /^(\S+) +(.*)$/.exec(headers.authorization ?? '') ?? [];
  // A browser asks for a user name and a password. The password is the token.
  const given =
    scheme.toLowerCase() === 'basic'
      ? Buffer.from(value, 'base64')
          .toString()
          .replace(/^[^:]*:/, '')
      : value;
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(token)) ? undefined : 401;
}
