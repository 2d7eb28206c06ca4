// No Docker engine is used: a script stands in for the `docker` command, and a small server for the image.
import { spawn } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../test-support/index.ts';
import { openTarget, packagePath } from './index.ts';

const DOCKER = `#!/usr/bin/env bash
here=$(dirname "$0")
echo "$*" >> "$here/calls"
case $1 in
  version) [ -z "$FAKE_IS_DOWN" ] ;;
  context) echo unix:///var/run/docker.sock ;;
  network) echo 127.0.0.1 ;;
  port) cat "$here/port" ;;
  run)
    [[ $* == *elasticsearch:0.0.0* ]] && echo 'manifest unknown' >&2 && exit 125
    [[ $* == *xpack.security.enabled=true* ]] && export IS_SECURED=1
    command=\${!#}
    exec bash -c "\${command/\\/usr\\/local\\/bin\\/docker-entrypoint.sh/node $here/node.cjs}" ;;
esac`;

const NODE = `
const { IS_SECURED, ELASTIC_PASSWORD } = process.env;
const server = require('node:http').createServer(({ headers }, response) => {
  response.statusCode = IS_SECURED && headers.authorization !== 'Basic ' + btoa('elastic:' + ELASTIC_PASSWORD) ? 401 : 200;
  response.end('{"version":{"number":"9.1.0"}}');
});
server.listen(0, '127.0.0.1', () => require('node:fs').writeFileSync(__dirname + '/port', '127.0.0.1:' + server.address().port));`;

function fakeDocker() {
  const folder = temporaryFolder({ docker: DOCKER, 'node.cjs': NODE });
  chmodSync(join(folder, 'docker'), 0o755);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  vi.stubEnv('DOCKER_HOST', '');
  vi.stubEnv('TESTCONTAINERS_HOST_OVERRIDE', '');
  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
  const isUp = () =>
    fetch(`http://${read('port')}`).then(
      () => true,
      () => false,
    );
  return { read, isUp };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === 'win32')('docker:VERSION', () => {
  it('starts a node on loopback, and removes it', async () => {
    const { read, isUp } = fakeDocker();
    const target = await openTarget('docker:9.1.0');
    expect(target).toMatchObject({ kind: 'node', version: '9.1.0', url: `http://${read('port')}` });
    expect(read('calls')).toMatch(/^run --rm .* --publish=127.0.0.1::9200 .*\/elasticsearch:9.1.0 bash/m);
    await target.close();
    expect(read('calls')).toMatch(/^rm --force --volumes esql-parity-/m);
    await expect.poll(isUp, { timeout: 10_000 }).toBe(false);
  });

  it('gives a node on another host a password, which no command line shows', async () => {
    const { read } = fakeDocker();
    // A name for loopback that is not taken for this machine.
    vi.stubEnv('DOCKER_HOST', 'tcp://127.1:2375');
    const target = await openTarget('docker:9.1.0', { port: 9391 });
    await target.close();
    const password = atob(target.connection.authorization.slice('Basic '.length)).slice('elastic:'.length);
    expect(read('calls')).toMatch(/--publish=0.0.0.0:9391:9200 .*xpack.security.enabled=true/);
    expect(read('calls')).not.toContain(password);
  });

  it('ends the node when this process is killed', async () => {
    const { isUp } = fakeDocker();
    const command = [
      packagePath('dist', 'cli', 'main.js'),
      'elasticsearch',
      '9.1.0',
      '--from',
      'docker',
      '--port',
      '0',
    ];
    const child = spawn(process.execPath, command, { stdio: 'ignore' });
    await expect
      .poll(isUp, { timeout: 20_000 })
      .toBe(true)
      .finally(() => child.kill('SIGKILL'));
    await expect.poll(isUp, { timeout: 10_000 }).toBe(false);
  });

  it('says why a node does not start', async () => {
    fakeDocker();
    await expect(openTarget('docker:0.0.0')).rejects.toThrow(/did not start: .*status 125:\nmanifest unknown/);
    vi.stubEnv('FAKE_IS_DOWN', '1');
    await expect(openTarget('docker:9.1.0')).rejects.toThrow('no Docker engine is running');
  });
});
