import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mangled } from '../test-support/index.ts';
import { splitQueries } from './esql-file.ts';

const FILE =
  '// a; b\r\nROW a = ";" /* ; */\r\n| EVAL `;` = """\nFROM x;""";;\n\nFROM a // why\n| KEEP b,\nrow \n\nfrom b';

it('splits at semicolons and source commands, but not inside strings, names or comments', () => {
  expect(splitQueries(FILE)).toEqual([
    { line: 2, query: 'ROW a = ";" /* ; */\n| EVAL `;` = """\nFROM x;"""' },
    { line: 6, query: 'FROM a // why\n| KEEP b,\nrow ' },
    { line: 10, query: 'from b' },
  ]);
});

it('cuts any mangled file into pieces of itself', () => {
  const property = fc.property(mangled(FILE.replaceAll('\r', '')), (text) => {
    for (const { query } of splitQueries(text)) expect(text.replaceAll('\r', '\n')).toContain(query);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
