import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { describe, expect, inject, it } from 'vitest';
import { QUICK_JVM, spawnCli } from '../../test-support/index.ts';

const source = inject('nodeSource');

describe.skipIf(source === null || process.platform === 'win32')('a node that the tool started', () => {
  it.concurrent.each([
    ['SIGINT', 0],
    ['SIGKILL', null],
  ] as const)('is gone after %s', { timeout: 600_000 }, async (signal, code) => {
    const child = spawnCli(['elasticsearch', '--port', '0', '--from', source!], { env: QUICK_JVM });
    const [line] = await once(createInterface(child.stdout), 'line');
    const isUp = () =>
      fetch(/http\S+/.exec(line)![0]).then(
        () => true,
        () => false,
      );
    const wasUp = await isUp();
    child.kill(signal);
    expect([wasUp, (await once(child, 'exit'))[0]]).toEqual([true, code]);
    for (let tries = 0; tries < 120 && (await isUp()); tries++)
      await new Promise((resolve) => setTimeout(resolve, 500));
    expect(await isUp()).toBe(false);
  });
});
