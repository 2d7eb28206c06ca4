import { expect, it } from 'vitest';
import { runCli, temporaryFolder } from '../../test-support/index.ts';

const query = (args: string[], input?: string) =>
  runCli(['query', ...args], {
    input,
    cwd: temporaryFolder({ 'My Towns.csv': 'name,n\n東京,14\nnull,\n"a\u001b[0m",3' }),
  });

it('prints a table in which no value passes for another or steers the terminal', async () => {
  expect(
    (await query(['FROM my_towns | KEEP name, n | LIMIT 5', '--data', 'My Towns.csv'])).stdout.split('\n'),
  ).toEqual([
    'name       |    n',
    'keyword    | long',
    '-----------+-----',
    '東京       |   14',
    '"null"     | null',
    'a\\u001b[0m |    3',
    '(3 rows)',
    '',
  ]);
});

it('reads standard input, and keeps warnings out of the output', async () => {
  expect(await query(['-', '--data', 't=My Towns.csv', '--format', 'csv'], 'FROM t | STATS s = SUM(n);\n')).toEqual({
    code: 0,
    stdout: 's\r\n17\r\n',
    stderr: 'warning: No limit defined, adding default limit of [1000]\n',
  });
});

it('points at the place of an error', async () => {
  const { code, stderr } = await query(['ROW a = 1\n| EVAL s = "東京", b = c']);
  expect(stderr).toContain('Unknown column [c]\n  | EVAL s = "東京", b = c\n                         ^\n');
  expect(code).toBe(1);
});
