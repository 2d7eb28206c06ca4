import { JavaException, unsupported, ValueFailure } from '../../common/index.ts';
import type { Value } from '../../types/index.ts';
import { keywords, type Parser } from './parser.ts';

/** The parts of RFC 3986, which `URL` would normalise. */
const PARTS = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is;
const SERVER = /^(?:([^@]*)@)?(\[[\da-f:.]+\]|[a-z\d.-]*)(?::(\d{0,9}))?$/i;
/** What Java's `URI` refuses. For the schemes that Java's `URL` knows, Elasticsearch then takes the text as it is. */
const ILLEGAL = /[\s"<>\\^`{|}\p{Cc}]|%(?![\da-f]{2})|#.*#/isu;

function decoded(text: string | undefined): string | undefined {
  return text?.replace(/(?:%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

function read(text: string): Record<string, Value | undefined> {
  const [, scheme, authority, written, query, fragment] = PARTS.exec(text) ?? [];
  const isLegal = !ILLEGAL.test(text);
  if (!isLegal && !/^(https?|ftp|file)$/i.test(scheme ?? ''))
    throw new ValueFailure(JavaException.illegalArgument, `unable to parse URI [${text}]`);
  if (scheme !== undefined && authority === undefined && !written.startsWith('/'))
    return { scheme, fragment: decoded(fragment) };
  const server = SERVER.exec(authority ?? '');
  if (!server) throw unsupported(`URI_PARTS of the authority [${authority}]`);
  const [, user, domain, port] = server;
  const [path, user_info, ...rest] = [written, user, query, fragment].map((part) => (isLegal ? decoded(part) : part));
  const [, username, password] = /^(.*?):(.*)$/s.exec(user_info ?? '') ?? [];
  const extension = /\.([^./]*)$/.exec(path ?? '')?.[1];
  return {
    domain: domain || undefined,
    path,
    extension,
    port: port ? Number(port) : undefined,
    query: rest[0],
    fragment: rest[1],
    scheme,
    user_info,
    username,
    password,
  };
}

export const uriParts: Parser = {
  fields: [
    ...keywords('domain fragment path extension'),
    { name: 'port', type: 'integer' },
    ...keywords('query scheme user_info username password'),
  ],
  open: () => read,
};
