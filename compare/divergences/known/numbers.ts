import { withChildren } from '../../../engine/index.ts';
import type { Crash, Misreading } from '../divergence.ts';
import { template, withZerosApart } from '../edits.ts';
import { isFieldOf, sitesNamed } from '../sites.ts';

export const roundBelowUnit: Misreading = {
  id: 'round-below-unit',
  summary: '`ROUND` of a whole number that is smaller than the unit to round to is always 0.',
  versions: ['8.16', '8.19'],
  workaround: 'Round `x::double`, and cast the result back.',
  reproductions: [{ query: 'ROW x = ROUND(7, -1)', control: 'ROW x = ROUND(7.0, -1)::integer', right: [[10]] }],
  edits: ({ sites }) =>
    sitesNamed(sites, 'round')
      .filter(({ args }) => args.length === 2)
      .map(({ node, args: [x, digits] }) => {
        const isSmallAndWhole = 'LOG10(ABS(x::double) + 0.5) < -(digits::double) AND x::keyword NOT LIKE "*.*"';
        return { node, becomes: template(`CASE(${isSmallAndWhole}, x - x, node)`, node.source, { node, x, digits }) };
      }),
};

export const signedZeroInList: Misreading = {
  id: 'signed-zero-in-list',
  summary:
    '`IN` with several values tells `0.0` from `-0.0`, which `==` does not, and so does `ROUND_TO` with more than ten points.',
  versions: ['8.16', '8.19'],
  workaround: 'Add `0.0` to each side, which makes `0.0` of `-0.0`.',
  reproductions: [
    { query: 'ROW x = 0.0 IN (-0.0, 1.0)', control: 'ROW x = 0.0 == -0.0 OR 0.0 == 1.0', right: [[true]] },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'in')
      .filter(({ args }) => args.length > 2)
      .map(({ node, args }) => ({ node, becomes: withChildren(node, args.map(withZerosApart)) })),
};

export const absOfLeast: Crash = {
  id: 'abs-of-least',
  summary: '`ABS` of the least `integer` or `long` fails with a server error, where negation gives null and a warning.',
  versions: ['8.16', '8.19'],
  workaround: 'Cast to `double` first.',
  reproductions: [{ query: 'ROW x = ABS(-2147483648)', control: 'ROW n = -2147483648 | EVAL n = -n', right: [[null]] }],
  explains: ({ reason }, { sites }) =>
    reason.startsWith('Overflow to represent absolute value') && sitesNamed(sites, 'abs').length > 0,
};

export const roundToList: Crash = {
  id: 'round-to-list',
  symptomOf: 'list-as-argument',
  summary: '`ROUND_TO` fails with a server error if a point is a list or a span of time.',
  versions: ['8.19', '8.19'],
  reproductions: [{ query: 'ROW x = ROUND_TO(1, [0, 2])', right: 400 }],
  explains: ({ type }, { sites }, right) =>
    type === 'class_cast_exception' && !right.ok && sitesNamed(sites, 'round_to').length > 0,
};

export const leastDigits: Misreading = {
  id: 'least-digits',
  summary: '`ROUND` of a whole number to the least `long` of digits rounds to tens.',
  versions: ['8.16', '8.19'],
  workaround: 'Ask for a number of digits that a value can have.',
  reproductions: [
    {
      query: 'ROW x = ROUND(255, -9223372036854775808)',
      control: 'ROW x = ROUND(255, -9223372036854775807)',
      right: [[0]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'round')
      .filter(({ args }) => args.length === 2)
      .map(({ node, args: [, digits] }) => ({
        node,
        becomes: template('CASE(digits > -9223372036854775808, node)', node.source, { node, digits }),
        isArbitrary: true,
      })),
};

export const signedZeroAmongPoints: Misreading = {
  id: 'signed-zero-among-points',
  symptomOf: 'signed-zero-in-list',
  summary: '`ROUND_TO` with more than ten points takes `-0.0` to be less than `0.0`. With fewer it does not.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'ROW x = ROUND_TO(-0.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0)',
      control: 'ROW x = ROUND_TO(-0.0, -1.0, 0.0, 1.0)',
      right: [[0]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'round_to')
      .filter(({ args }) => args.length > 11)
      .map(({ node, args }) => ({ node, becomes: withChildren(node, args.with(0, withZerosApart(args[0]))) })),
};

export const percentileOfAnotherRow: Misreading = {
  id: 'percentile-of-another-row',
  summary: '`MV_PERCENTILE` of a field at 0 or 100 reads a value of another row.',
  versions: ['8.16', '8.19'],
  workaround: 'Take `MV_MIN` or `MV_MAX`.',
  reproductions: [
    {
      query: 'FROM known-places | EVAL x = MV_PERCENTILE(serials, 100) | KEEP x',
      control: 'FROM known-places | EVAL x = MV_MAX(serials) | KEEP x',
      right: [[50n], [9n]],
    },
  ],
  edits: (suspect) =>
    sitesNamed(suspect.sites, 'mv_percentile')
      .filter(({ inputs }) =>
        inputs.some((input) =>
          isFieldOf(suspect, input, ['long', 'integer', 'short', 'byte', 'double', 'float', 'half_float']),
        ),
      )
      // One stand-in for the value may happen to pass a filter, or to sort, as the right one does.
      .flatMap(({ node, args: [x, p] }) =>
        ['null', '-54321', '54321'].map((other) => ({
          node,
          becomes: template(`CASE(MV_COUNT(x) > 1 AND (p == 0 OR p == 100), ${other}, node)`, node.source, {
            node,
            x,
            p,
          }),
          isArbitrary: true,
        })),
      ),
};

export const signOfZeroSum: Misreading = {
  id: 'sign-of-zero-sum',
  summary:
    'The sum of `-0.0` is `-0.0` for a constant and `0.0` for a field. `MV_SUM` of it is `0.0` only if another row of its page has a multivalue.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-crates | STATS x = SUM(-0.0)',
      control: 'FROM known-crates | WHERE id == 1 | STATS x = SUM(tilt)',
      right: [[0]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'sum', 'mv_sum', 'mv_avg')
      .filter(({ name, args }) => name !== 'sum' || constants.mayBe(args[0]))
      .map(({ node, name, args: [x] }) => {
        const zero = name === 'sum' ? 'MAX(x) * 0' : 'ABS(node)';
        const becomes = template(`CASE(node == 0, ${zero}, node)`, node.source, { node, x });
        return { node, becomes, isArbitrary: name !== 'sum' };
      }),
};
