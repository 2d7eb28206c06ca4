import { createRequire } from 'node:module';
import type * as Tldts from 'tldts';
import { JavaException, ValueFailure } from '../../common/index.ts';
import { keywords, type Parser } from './parser.ts';

/** Only ICANN's part of the public suffix list counts, and the text is taken for a host name as it is. */
export const registeredDomain: Parser = {
  fields: keywords('domain registered_domain top_level_domain subdomain'),
  open() {
    const { parse } = createRequire(import.meta.url)('tldts') as typeof Tldts;
    return (text) => {
      const parts = parse(text.toLowerCase(), { extractHostname: false, validateHostname: false, detectIp: false });
      if (!parts.isIcann) throw new ValueFailure(JavaException.illegalArgument, `Invalid domain [${text}]`);
      const subdomain = parts.subdomain ? text.slice(0, parts.subdomain.length) : null;
      return { domain: text, registered_domain: parts.domain, top_level_domain: parts.publicSuffix, subdomain };
    };
  },
};
