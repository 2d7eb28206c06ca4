import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Engine } from '../../engine/index.ts';
import { runCli, temporaryFolder } from '../../test-support/index.ts';

const RULE = `[rule]\nname = "Shells"\ntype = "esql"\nquery = '''\nFROM logs\n| WHERE host.nam == "a"\n'''\n`;
const FILES = { 'rules/a.toml': RULE, 'rules/pyproject.toml': '[tool]', 'schema.json': '{"host.name": "keyword"}' };

it('shows a problem in its file, reports it, and lets a baseline accept it wherever it moves', async () => {
  const cwd = temporaryFolder(FILES);
  const args = ['check', 'rules', '--schema', 'schema.json'];
  const { code, stdout } = await runCli([...args, '--report', 'out'], { cwd });
  expect(code).toBe(1);
  expect(stdout).toContain(`${join('rules', 'a.toml')}:6:9: error: Unknown column [host.nam] [unknown-field]
  6 │ | WHERE host.nam == "a"
    │         ^^^^^^^^
    = did you mean [host.name]?`);
  expect(stdout).toMatch(/0 passed, 1 failed, 0 skipped\n$/);
  const [result] = JSON.parse(readFileSync(join(cwd, 'out', 'report.sarif'), 'utf8')).runs[0].results;
  expect(result.locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: 'rules/a.toml' },
    region: { startLine: 6, startColumn: 9, endColumn: 17 },
  });

  const gate = [...args, '--baseline', 'baseline.json'];
  await runCli([...gate, '--update-baseline'], { cwd });
  writeFileSync(join(cwd, 'rules', 'a.toml'), `\n\n${RULE}`);
  expect((await runCli(gate, { cwd })).code).toBe(0);
  writeFileSync(join(cwd, 'rules', 'a.toml'), RULE.replace('nam ==', 'nme =='));
  expect((await runCli(gate, { cwd })).code).toBe(1);
});

it('fails on a warning only if strict, and cannot run on an unknown dialect', async () => {
  const cwd = temporaryFolder({ 'a.esql': 'FROM a | WHERE b LIKE "%c"' });
  const runs = [[], ['--strict'], ['--dialect', '7.1']].map((flags) => runCli(['check', 'a.esql', ...flags], { cwd }));
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([0, 1, 2]);
});

it("takes a cluster's fields as all that there are", async () => {
  const server = await new Engine().load('logs', [{ host: { name: 'a' } }]).listen({ port: 0 });
  onTestFinished(() => server.close());
  const cwd = temporaryFolder({
    'a.esql': 'FROM logs | KEEP host.name;\nFROM log* | KEEP zone;\nFROM absent | KEEP zone',
  });
  const { stdout } = await runCli(['check', 'a.esql', '--schema', server.url], { cwd });
  expect(stdout).toContain('a.esql:2:18: error: Unknown column [zone]');
  expect(stdout).toContain('taken on trust: absent.\n2 passed, 1 failed');
});
