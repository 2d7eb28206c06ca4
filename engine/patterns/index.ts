export { dissectColumns, dissectExtractor } from './dissect.ts';
export type { Extractor } from './extractor.ts';
export { grokCaptures, grokExtractor } from './grok/grok.ts';
export { PATTERN_SYNTAX } from './java/reader.ts';
export { javaReplacer } from './java/replacer.ts';
export { withinPatternTime } from './limits.ts';
export { TOO_COMPLEX, type Matcher } from './lucene/automaton.ts';
export { luceneRegexpMatcher, type RegexpOptions } from './lucene/regexp.ts';
export { wildcardMatcher } from './lucene/wildcard.ts';
