import { isJsonArray, withChildren } from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template, writtenOut } from '../edits.ts';
import { sitesNamed, stringOf } from '../sites.ts';

export const emptyPattern: Misreading = {
  id: 'empty-pattern',
  summary: 'The empty pattern of `LIKE` does not match the empty string in a list of patterns, or in a pushed filter.',
  versions: ['8.19', '8.19'],
  reproductions: [{ query: 'ROW x = "" LIKE ("a*", "")', control: 'ROW x = "" LIKE ""', right: [[true]] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'like')
      .filter(({ args }) => args.slice(1).some((pattern) => stringOf(pattern) === ''))
      .map(({ node, args: [x] }) => ({ node, becomes: template('node AND LENGTH(x) > 0', node.source, { node, x }) })),
};

export const listAsRegex: Misreading = {
  id: 'list-as-regex',
  summary: '`REPLACE` takes a constant multivalue, written out as text, for its regular expression.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | EVAL x = REPLACE(dock, ["dry", "top"], "z") | KEEP x',
      control: 'FROM known-crates | WHERE id == 1 | EVAL x = REPLACE(dock, labels, "z") | KEEP x',
      right: [[null]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'replace').flatMap(({ node, args }) => {
      const regex = constants.of(args[1])?.value;
      if (!isJsonArray(regex)) return [];
      return { node, becomes: withChildren(node, args.with(1, writtenOut(regex, args[1].source))) };
    }),
};
