import { expect, it } from 'vitest';
import { DATA_TYPES, FUNCTIONS, responseName } from '../engine/index.ts';
import { coverageOfSuite } from './coverage.ts';
import { COMMANDS, supportPage } from './support-page.ts';

const coverage = coverageOfSuite();
const withoutSpec = (kind, names) => names.filter((name) => !coverage.has(`${kind} ${name}`));

it('has a spec for every function and operator', () => {
  const supported = FUNCTIONS.filter(({ kind }) => kind !== 'unsupported').map(({ name }) => name);
  expect(withoutSpec('function', [...supported, 'no_such_function'])).toEqual(['no_such_function']);
});

it('has a spec for every command', () => {
  expect(withoutSpec('command', Object.keys(COMMANDS))).toEqual([]);
});

it('has a spec for every type', () => {
  expect(withoutSpec('type', DATA_TYPES.map(responseName))).toEqual([]);
});

it('keeps the generated page current', async () => {
  await expect(supportPage(coverage)).toMatchFileSnapshot('../docs/support.md');
});
