import { compileLuceneRegexp, descendantsOf, expressionsOf, readKql, type ast } from '../../engine/index.ts';
import { findingsOfError, isError, type Finding } from './finding.ts';
import { isOperation, stringOf } from './warnings/conditions.ts';

/** The errors in strings that are in a language of their own, which analysis does not read. */
export function errorsInTexts(commands: readonly ast.Command[]): Finding[] {
  const attempt = (node: ast.Expression, read: (text: string) => unknown): Finding[] => {
    const text = stringOf(node);
    try {
      if (text !== undefined) read(text);
      return [];
    } catch (thrown) {
      // A place within the string is one in the query only if the string has no escapes.
      const start = node.source.text.indexOf(text ?? '');
      return findingsOfError(thrown, node.source)
        .filter(isError)
        .map(({ source, ...finding }) => ({
          ...finding,
          source:
            start < 0 || source === node.source
              ? node.source
              : { ...source, offset: node.source.offset + start + source.offset },
        }));
    }
  };
  return commands
    .flatMap(expressionsOf)
    .flatMap(descendantsOf)
    .flatMap((node) => {
      if (isOperation(node, 'rlike'))
        return node.args.slice(1).flatMap((it) => attempt(it, (pattern) => compileLuceneRegexp(pattern)));
      const isKql = node.kind === 'call' && node.name.toLowerCase() === 'kql';
      return isKql ? node.args.slice(0, 1).flatMap((it) => attempt(it, readKql)) : [];
    });
}
