import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mangled } from '../../test-support/index.ts';
import { splitQueries } from './split-queries.ts';

const FILE = '// a; b\nROW a = ";" /* ; */\n| EVAL `;` = """\nFROM x;""";;\n\nFROM a // why\n| KEEP b,\nrow \n\nfrom b';

it('splits at semicolons and source commands, but not inside strings, names or comments', () => {
  expect(splitQueries(FILE)).toMatchObject([
    { line: 2, title: 'a; b', query: 'ROW a = ";" /* ; */\n| EVAL `;` = """\nFROM x;"""' },
    { line: 6, title: undefined, query: 'FROM a // why\n| KEEP b,\nrow ' },
    { line: 10, query: 'from b' },
  ]);
});

it('cuts any mangled file into pieces of itself', () => {
  const property = fc.property(mangled(FILE), (text) => {
    for (const { query } of splitQueries(text)) expect(text).toContain(query);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

it('keeps settings with their query, and takes no field ts for a command', () => {
  const queries = ['SET time_zone = "UTC";\nFROM a | SORT\nts DESC', 'TS b'];
  expect(splitQueries(queries.join('\n\n')).map(({ query }) => query)).toEqual(queries);
});
