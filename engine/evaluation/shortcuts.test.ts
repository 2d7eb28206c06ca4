import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Block, blockOf, constantBlock } from '../columns/index.ts';
import { Budget, NO_SOURCE, ValueFailure } from '../common/index.ts';
import { findFunction } from '../functions/index.ts';
import { applyKernel } from './apply-kernel.ts';
import { applyToNumbers } from './number-loop.ts';
import { shortcutsFor } from './shortcuts.ts';

const ROWS = 70;

/** Gives a value, a null, a failure or, if asked, a list, depending on its arguments. */
const kernelOf = (givesLists) => ({
  shape: 'row',
  run: (...args) => {
    const sum = args.reduce((total, value) => total * 3 + value, 0);
    if (sum % 7 === 0) throw new ValueFailure('Failure', String(sum));
    if (sum % 5 === 0) return null;
    return givesLists && sum % 11 === 0 ? [sum, sum] : sum;
  },
});

const dictionary = Int32Array.from([1, 2, 3, 4, 5, 7, 11]);
const cells = (nulls) => fc.array(nulls ? fc.option(fc.nat(6)) : fc.nat(6), { minLength: ROWS, maxLength: ROWS });
const layouts = {
  constant: fc.nat(9).map((value) => constantBlock('integer', value, ROWS)),
  dense: cells(false).map((values) => blockOf('integer', values)),
  sparse: cells(true).map((values) => blockOf('integer', values)),
  encoded: cells(true).map(
    (ordinals) =>
      new Block('int32', ROWS, dictionary, {
        ordinals: Int32Array.from(ordinals, (ordinal) => ordinal ?? 0),
        nulls: Uint8Array.from(ordinals, (ordinal) => Number(ordinal === null)),
      }),
  ),
};
const pagesOfOneCall = fc
  .array(fc.constantFrom(...Object.values(layouts)), { minLength: 1, maxLength: 3 })
  .chain((chosen) => fc.array(fc.tuple(...chosen), { minLength: 1, maxLength: 3 }));

it('gives the values and the warnings of the plain path, page after page', () => {
  let taken = 0;
  fc.assert(
    fc.property(pagesOfOneCall, fc.boolean(), (pages, givesLists) => {
      const [quick, plain] = [[], []];
      const application = (failures) => ({
        kernel: kernelOf(givesLists),
        type: 'integer',
        budget: new Budget(),
        onFailure: ({ message }) => failures.push(message),
      });
      const shortcut = shortcutsFor(application(quick));
      const valuesOf = (block) => Array.from({ length: ROWS }, (_, row) => block.get(row));
      for (const inputs of pages) {
        const expected = applyKernel(application(plain), inputs, ROWS);
        const result = shortcut(inputs, ROWS);
        if (result) taken++;
        expect(valuesOf(result ?? applyKernel(application(quick), inputs, ROWS))).toEqual(valuesOf(expected));
        expect(quick).toEqual(plain);
      }
    }),
    { seed: 1, numRuns: 400 },
  );
  expect(taken).toBeGreaterThan(200);
});

describe('the loops on numbers', () => {
  const edges = [0, 1, 2, 7, 2 ** 31 - 1, 2 ** 32, 2 ** 53 - 1].flatMap((value) => [value, -value]);
  const whole = fc.oneof(fc.integer({ min: -1000, max: 1000 }), fc.constantFrom(...edges));
  const valuesOf = {
    integer: fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer()),
    long: fc.oneof(
      { arbitrary: whole.map(BigInt), weight: 9 },
      { arbitrary: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), weight: 1 },
    ),
    double: fc.oneof(whole, fc.double({ noNaN: true, noDefaultInfinity: true })),
    datetime: fc.bigInt({ min: -(10n ** 13n), max: 10n ** 13n }),
  };
  // A few values over many rows, so that a whole block is often exact as doubles.
  const operand = (type) =>
    fc.array(fc.option(valuesOf[type], { freq: 9 }), { minLength: 1, maxLength: 4 }).map((pool) => ({
      type,
      block:
        pool.length === 1
          ? constantBlock(type, pool[0], ROWS)
          : blockOf(
              type,
              Array.from({ length: ROWS }, (_, row) => pool[row % pool.length]),
            ),
    }));
  const number = fc.constantFrom('integer', 'long', 'double').chain(operand);
  const amounts = [
    ['time_duration', 3_600_000_000_000n],
    ['date_period', { years: 0, months: 1, days: 0 }],
    ['date_period', { years: 0, months: 0, days: 7 }],
  ];
  const amount = fc.constantFrom(
    ...amounts.map(([type, value]) => ({ type, block: constantBlock(type, value, ROWS) })),
  );

  it.each([
    ...['+', '-', '*', '/', '%', '==', '!=', '<', '<=', '>', '>='].map((name) => [name, number, number]),
    ['<', operand('datetime'), operand('datetime')],
    ['date_trunc', amount, operand('datetime')],
    ['bucket', operand('datetime'), amount],
  ])('agree with the plain path for %s', (name, ...operands) => {
    const definition = findFunction(name, '8.19');
    fc.assert(
      fc.property(fc.tuple(...operands), (given) => {
        const args = given.map(({ type, block }) => ({
          type,
          constant: () => (block.isConstant ? block.get(0) : undefined),
        }));
        const site = { args, source: NO_SOURCE, dialect: '8.19' };
        const type = typeof definition.returns === 'function' ? definition.returns(site) : definition.returns;
        const kernel = definition.bind({ ...site, type });
        expect(kernel.onNumbers).toBeDefined();
        const [quick, plain] = [[], []];
        const inputs = given.map(({ block }) => block);
        const result = applyToNumbers(kernel.onNumbers, type, inputs, quick);
        fc.pre(result !== undefined);
        const expected = applyKernel(
          { kernel, type, budget: new Budget(), onFailure: (failure) => plain.push(failure) },
          inputs,
          ROWS,
        );
        const rowsOf = (block) => Array.from({ length: ROWS }, (_, row) => block.get(row));
        expect([rowsOf(result), quick]).toEqual([rowsOf(expected), plain]);
      }),
      { seed: 2, numRuns: 300 },
    );
  });
});
