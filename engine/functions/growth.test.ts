// Finds the functions whose result can outgrow their input by trying all that the registry has.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { BlockBuilder, bytesOfValue } from '../columns/index.ts';
import { Budget } from '../common/index.ts';
import { Engine } from '../index.ts';
import { FUNCTIONS } from './index.ts';

const MAX_BYTES = 200_000;
const engine = new Engine({ dialect: '9', limits: { queryBytes: MAX_BYTES, queryMillis: 10_000 } });
engine.load('one', [{ zero: 0 }]);

const SEEDS = ['"ßΐİ %,a"', '["ßΐİ %,a", "b,b"]', '[1, 2]'];
const OTHERS = ['a', '","', '"(.)"', '"$0$0"', '3'];

/** Each way to call a function on the column `a`, with up to three arguments. */
function callsOf({ name, parameters }) {
  const calls = [];
  let lists = [[]];
  for (let count = 1; count <= Math.min(parameters.length, 3); count++) {
    lists = lists.flatMap((list) => OTHERS.map((other) => [...list, other]));
    if (parameters[count] && !parameters[count].optional) continue;
    calls.push(...lists.filter((list) => list.includes('a')).map((list) => `${name}(${list})`));
  }
  return calls;
}

/** With `isConstant` the chain is folded before any row is read. */
function chain(seed, calls, isConstant = true) {
  const start = isConstant ? `ROW a = ${seed}` : `FROM one | EVAL a = CASE(zero == 0, ${seed})`;
  return `${start}${calls.map((call) => ` | EVAL a = ${call}`).join('')} | KEEP a`;
}

function sizeAfter(seed, call, times) {
  const answer = engine.answer({ query: chain(seed, Array(times).fill(call)) });
  if (!answer.ok) return answer.status === 429 ? Infinity : 0;
  return bytesOfValue(answer.rows[0][0]);
}

const growing = FUNCTIONS.filter(({ kind }) => kind === 'scalar').flatMap((definition) =>
  callsOf(definition).flatMap((call) =>
    SEEDS.filter((seed) => sizeAfter(seed, call, 1) > 0 && sizeAfter(seed, call, 6) > sizeAfter(seed, call, 3)).map(
      (seed) => ({ name: definition.name, call, seed }),
    ),
  ),
);
/** Those that only add a little each time cannot fill a budget within the 500 commands of a query. */
const multiplying = growing.filter(({ seed, call }) => sizeAfter(seed, call, 40) > MAX_BYTES);

/** The answer, and the largest value that was made although the budget had not been asked for as much. */
function watched(query) {
  let [asked, unasked] = [0, 0];
  const [checkValue, add] = [Budget.prototype.checkValue, BlockBuilder.prototype.add];
  vi.spyOn(Budget.prototype, 'checkValue').mockImplementation(function (characters, values = 0) {
    checkValue.call(this, characters, values);
    asked = Math.max(asked, characters + 32 * values);
  });
  vi.spyOn(BlockBuilder.prototype, 'add').mockImplementation(function (value) {
    if (bytesOfValue(value) > 2 * asked) unasked = Math.max(unasked, bytesOfValue(value));
    add.call(this, value);
  });
  const answer = engine.answer({ query });
  vi.restoreAllMocks();
  return { answer, unasked };
}

it('finds the functions that are known to grow', () => {
  const known = ['concat', 'mv_append', 'mv_zip', 'repeat', 'replace', 'to_base64'];
  expect(multiplying.map(({ name }) => name)).toEqual(expect.arrayContaining(known));
});

it('refuses a chain of each growing function, which asks before it allocates', () => {
  for (const { seed, call } of multiplying) {
    for (const isConstant of [true, false]) {
      const { answer, unasked } = watched(chain(seed, Array(60).fill(call), isConstant));
      expect(answer, call).toMatchObject({ status: 429, type: 'circuit_breaking_exception' });
      expect(unasked, call).toBeLessThan(5000);
    }
  }
});

it('makes no large value unasked in a chain of several', () => {
  const calls = [...new Set(growing.map(({ call }) => call)), 'SPLIT(a, ",")', 'MV_CONCAT(a, MV_FIRST(a))'];
  const rounds = fc.array(fc.constantFrom(...calls), { minLength: 1, maxLength: 3 });
  let refused = 0;
  const property = fc.property(fc.constantFrom(...SEEDS), rounds, fc.boolean(), (seed, round, isConstant) => {
    const { answer, unasked } = watched(chain(seed, Array(25).fill(round).flat(), isConstant));
    expect(answer.type).not.toBe('timeout_exception');
    expect(unasked).toBeLessThan(5000);
    refused += Number(answer.status === 429);
  });
  fc.assert(property, { seed: 15, numRuns: 100 });
  expect(refused).toBeGreaterThan(10);
});
