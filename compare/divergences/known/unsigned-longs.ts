import {
  childrenOf,
  descendantsOf,
  expressionsOf,
  withChildren,
  type ast,
  type Scalar,
} from '../../../engine/index.ts';
import type { Misreading } from '../divergence.ts';
import { template, type Edit } from '../edits.ts';
import { sitesNamed, type Site } from '../sites.ts';

const SPAN = 2n ** 64n;
const FIRST_TO_WRAP = SPAN - 2n ** 31n;

export const roundOfUnsignedLong: Misreading = {
  id: 'round-of-unsigned-long',
  summary:
    '`ROUND(x, 0)` of an `unsigned_long` beyond the range of a `long` is null with a warning, and so is any `ROUND` that leaves that range.',
  versions: ['8.19', '8.19'],
  workaround: 'Write `ROUND(x)` for `ROUND(x, 0)`.',
  reproductions: [
    {
      query: 'ROW x = ROUND(9223372036854775808, 0)',
      control: 'ROW x = ROUND(9223372036854775808)',
      right: [[2n ** 63n]],
    },
    { query: 'ROW x = ROUND(9223372036854775807::unsigned_long, -1)', right: [[9223372036854775810n]] },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'round')
      .filter(({ args }) => args.length === 2)
      .map(({ node, args: [x, digits] }) => ({
        node,
        becomes: template(`CASE(CASE(x < ${SPAN / 2n}, node < ${SPAN / 2n}, digits != 0), node)`, node.source, {
          node,
          x,
          digits,
        }),
        isSilent: true,
        warning: /out of \[\w+\] range$|overflow$|Negative exponent$/,
      })),
};

export const unsignedLongWraps: Misreading = {
  id: 'unsigned-long-wraps',
  summary:
    '`TO_INTEGER` turns the last 2^31 values of `unsigned_long` into negative numbers. Other values out of range give null and a warning.',
  versions: ['8.16', '8.19'],
  workaround: 'Convert to `long` first.',
  reproductions: [
    {
      query: 'ROW x = TO_INTEGER(18446744073709551615)',
      control: 'ROW x = TO_INTEGER(TO_LONG(18446744073709551615))',
      right: [[null]],
    },
    { query: 'ROW x = ["3", "18446744073709551614"]::unsigned_long::integer', right: [[3]] },
  ],
  edits: ({ sites }) =>
    sites.filter(({ node, name }) => name === 'to_integer' || isCastTo('integer', node)).map(wrapAround),
};

function isCastTo(type: string, node: ast.Expression): boolean {
  return node.kind === 'cast' && node.type === type;
}

function wrapAround({ node, args: [x] }: Site): Edit {
  const list = isCastTo('unsigned_long', x) ? childrenOf(x)[0] : x;
  if (list.kind === 'literal' && Array.isArray(list.value) && (list !== x || list.type === 'unsigned_long')) {
    const wrapped: ast.Literal = { ...list, type: 'keyword', value: list.value.map(wrappedDigits) };
    return { node, becomes: template('wrapped::integer', node.source, { wrapped }), isSilent: true };
  }
  const text = `CASE(x >= ${FIRST_TO_WRAP}, -1 - (${SPAN - 1n} - x)::integer, node)`;
  return { node, becomes: template(text, node.source, { node, x }), isSilent: true };
}

function wrappedDigits(value: Scalar): string {
  const digits = String(value);
  return /^\d+$/.test(digits) && BigInt(digits) >= FIRST_TO_WRAP ? String(BigInt(digits) - SPAN) : digits;
}

export const unsignedLongAmongDoubles: Misreading = {
  id: 'unsigned-long-among-doubles',
  summary:
    'A constant `unsigned_long` that is read as a double, in a list literal or by `BUCKET`, comes out less by 2^63.',
  versions: ['8.16', '8.19'],
  workaround: 'Write the number as a double.',
  reproductions: [
    {
      query: 'ROW x = [0.5, 18446744073709551615]',
      control: 'ROW x = MV_APPEND(0.5, 18446744073709551615::double)',
      right: [[[0.5, 2 ** 64]]],
    },
  ],
  edits: ({ commands }) =>
    commands
      .flatMap(expressionsOf)
      .flatMap(descendantsOf)
      .flatMap((node) => {
        if (node.kind !== 'literal' || node.type !== 'double' || !/\d{19}/.test(node.source.text)) return [];
        const value = node.source.text.slice(1, -1).split(',').map(shiftedIfUnsigned);
        return value.length > 1 ? { node, becomes: { ...node, value } } : [];
      }),
};

function shiftedIfUnsigned(item: string): number {
  const whole = /^\s*\d+\s*$/.test(item) ? BigInt(item) : 0n;
  return whole >= SPAN / 2n && whole < SPAN ? Number(whole - SPAN / 2n) : Number(item);
}

export const unsignedLongInBucket: Misreading = {
  id: 'unsigned-long-in-bucket',
  symptomOf: 'unsigned-long-among-doubles',
  summary: '`BUCKET` reads an `unsigned_long` size or bound as less by 2^63.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'ROW x = 2.5 | STATS BY x = BUCKET(x, 2::unsigned_long)',
      control: 'ROW x = 2.5 | STATS BY x = BUCKET(x, 2.0)',
      right: [[2]],
    },
  ],
  edits: ({ sites, constants }) =>
    sitesNamed(sites, 'bucket').map(({ node, args }) => {
      const shifted = args.map((x, at) =>
        at > 0 && constants.of(x)?.type === 'unsigned_long'
          ? template(`x::double - ${SPAN / 2n}.0`, x.source, { x })
          : x,
      );
      return { node, becomes: withChildren(node, shifted) };
    }),
};
