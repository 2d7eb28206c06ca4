import { expect, it } from 'vitest';
import { complete } from './completion.ts';

it.each([
  ['FROM web-', ['web-logs']],
  ['FROM web-logs | whe', ['where ']],
  ['FROM web-logs | KEEP host.n', ['host.name']],
  ['FROM web-logs | EVAL a = TO_UPP', ['TO_UPPER(']],
  ['FROM web-logs | SORT `us', ['`user agent`']],
])('completes %s', (line, words) => {
  const vocabulary = { dialect: '8.19', indices: ['web-logs', 'other'], fields: ['host.name', 'user agent'] } as const;
  expect(complete(line, vocabulary)[0]).toEqual(words);
});
