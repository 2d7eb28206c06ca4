import { createRequire } from 'node:module';
import type * as Library from 'oniguruma-to-es';
import { illegalArgument, unsupported } from '../../common/index.ts';
import { Rewriter } from './rewriter.ts';

export interface Compiled {
  readonly regexp: RegExp;
  /** For each name of a group, the names in `regexp` of the groups that bear it. */
  readonly groups: ReadonlyMap<string, readonly string[]>;
}

/** The library's complaints, and Elasticsearch's words for them. */
const WORDINGS: readonly (readonly [RegExp, string])[] = [
  [/Unclosed group/, 'end pattern with unmatched parenthesis'],
  [/Unclosed character class/, 'premature end of char-class'],
  [/Quantifier requires a repeatable token/, 'target of repeat operator is not specified'],
  [/range out of order/, 'empty range in char class'],
  [/Invalid character class range/, 'unmatched range specifier in char-class'],
  [/Incomplete escape/, 'end pattern at escape'],
  [/Numbered backref/, 'numbered backref/call is not allowed. (use name)'],
  [/Quantifier value unsupported/, 'too big number for repeat range'],
];

function toRegExp(pattern: string): RegExp {
  const library = createRequire(import.meta.url)('oniguruma-to-es') as typeof Library;
  try {
    const { pattern: source, flags, options } = library.toRegExpDetails(pattern, { flags: 'DSW' });
    // Node 20 cannot repeat `[^]` under the `v` flag.
    const mended = source.replace(/\\.|\[\^\]/gs, (piece) => (piece === '[^]' ? '\\p{Any}' : piece));
    return options ? new library.EmulatedRegExp(mended, flags, options) : new RegExp(mended, flags);
  } catch (error) {
    const { message } = error as Error;
    const wording = WORDINGS.find(([complaint]) => complaint.test(message));
    throw wording ? illegalArgument(wording[1]) : unsupported(`this GROK pattern (${message.slice(0, 200)})`);
  }
}

/** Throws an `illegal_argument_exception` with Elasticsearch's words for a bad pattern. */
export function compileOniguruma(pattern: string): Compiled {
  const rewriter = new Rewriter();
  return { regexp: toRegExp(rewriter.rewrite(pattern)), groups: rewriter.groups };
}
