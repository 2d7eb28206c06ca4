import { expect, it } from 'vitest';
import { parseQuery } from '../engine/index.ts';
import { call, cast, literal, operation } from './nodes.ts';
import { faultyTarget, fuzzUntilFound, isCall, isOperation } from './test-support/faulty.ts';
import { documentCount } from './world/world.ts';

const BUGS = [
  ['MV_MAX gives the least value', /MV_MAX/, { node: (it) => isCall(it, 'MV_MAX') && { ...it, name: 'MV_MIN' } }],
  ['LEAST gives the greatest', /LEAST/, { node: (it) => isCall(it, 'LEAST') && { ...it, name: 'GREATEST' } }],
  ['<= leaves out what is equal', /<=/, { node: (it) => isOperation(it, '<=') && { ...it, operator: '<' } }],
  [
    'OR is false where it should be null',
    / OR /,
    { node: (it) => isOperation(it, 'or') && call('coalesce', it, literal('boolean', false)) },
  ],
  [
    'COALESCE looks at its first argument alone',
    /COALESCE/,
    { node: (it) => isCall(it, 'COALESCE') && { ...it, args: it.args.slice(0, 1) } },
  ],
  [
    'IN ignores its last item',
    / IN /,
    { node: (it) => isOperation(it, 'in') && it.args.length > 2 && operation('in', ...it.args.slice(0, -1)) },
  ],
  [
    'MV_APPEND puts its values in another order',
    /MV_APPEND/,
    { node: (it) => isCall(it, 'MV_APPEND') && { ...it, args: it.args.toReversed() } },
  ],
  ['MV_COUNT is a long', /MV_COUNT/, { node: (it) => isCall(it, 'MV_COUNT') && cast(it, 'long') }],
  [
    'a multivalue raises no warning',
    /./,
    { answer: (it) => it.ok && { ...it, warnings: it.warnings.filter((text) => !text.includes('multi-value')) } },
  ],
  [
    'SORT puts nulls at the wrong end',
    /SORT/,
    {
      command: (it) =>
        it.kind === 'sort' && { ...it, keys: it.keys.map((key) => ({ ...key, nullsFirst: !key.nullsFirst })) },
    },
  ],
  [
    'LIMIT lets one row too many through',
    /LIMIT/,
    { command: (it) => it.kind === 'limit' && { ...it, count: it.count + 1 } },
  ],
  [
    'an aggregate ignores its filter',
    /STATS .* WHERE/,
    {
      command: (it) => it.kind === 'stats' && { ...it, aggregates: it.aggregates.map(({ where: _, ...rest }) => rest) },
    },
  ],
];

it.each(BUGS)('finds and shrinks: %s', { timeout: 120_000 }, async (_, cause, fault) => {
  const { findings } = await fuzzUntilFound({ shadow: faultyTarget(fault) });
  const [commonest] = findings.toSorted((a, b) => b.numbers.length - a.numbers.length);
  expect(commonest.query).toMatch(cause);
  expect(parseQuery(commonest.query).commands.length).toBeLessThanOrEqual(3);
  expect(documentCount(commonest.world)).toBeLessThanOrEqual(3);
});
