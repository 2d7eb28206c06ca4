import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Block, blockOf, constantBlock } from '../columns/index.ts';
import { Budget, ValueFailure } from '../common/index.ts';
import { applyKernel } from './apply-kernel.ts';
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
