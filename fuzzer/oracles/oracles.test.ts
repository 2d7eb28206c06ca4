import { describe, expect, it } from 'vitest';
import { parseQuery } from '../../engine/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { Arena } from '../arena/arena.ts';
import { call, literal } from '../nodes.ts';
import { faultyTarget, isCall, isOperation } from '../test-support/faulty.ts';
import { examine, findCulprit } from './examine.ts';

const world = {
  policies: [],
  indices: [
    {
      name: 't',
      settings: {},
      properties: { n: { type: 'integer' }, seven: { type: 'integer' } },
      segments: [[{ n: 1, seven: 7 }, { n: -9, seven: 7 }, { seven: 7 }]],
    },
  ],
};

async function arenaOf(primary, shadow) {
  const arena = new Arena({ primary, shadow, timeout: 200 });
  await arena.hold(world);
  return arena;
}

const absOfLiteral = { node: (it) => isCall(it, 'ABS') && it.args[0].kind === 'literal' && literal('integer', 0) };

describe('the other target', () => {
  const query = parseQuery('FROM t | EVAL x = ABS(7)');

  it('shows a difference, and an equivalent query shows who is wrong', async () => {
    const arena = await arenaOf(engineTarget(), faultyTarget(absOfLiteral));
    expect((await examine(arena, query)).violation).toMatchObject({ oracle: 'difference', symptom: 'other rows' });
    expect(await findCulprit(arena, query)).toMatchObject({ side: 'shadow' });
    const swapped = await arenaOf(faultyTarget(absOfLiteral), engineTarget());
    expect(await findCulprit(swapped, query)).toMatchObject({ side: 'primary' });
  });

  it('does not blame a side for a bug that only the equivalent query meets', async () => {
    const ignoresAbs = faultyTarget({ node: (it) => isCall(it, 'ABS') && literal('integer', 1) });
    const arena = await arenaOf(ignoresAbs, faultyTarget(absOfLiteral));
    expect(await findCulprit(arena, parseQuery('FROM t | EVAL x = ABS(seven)'))).toBeUndefined();
  });

  it('blames nobody who is wrong in the same way each time', async () => {
    const arena = await arenaOf(engineTarget(), faultyTarget({ node: (it) => isCall(it, 'ABS') && it.args[0] }));
    const consistent = parseQuery('FROM t | EVAL x = ABS(n)');
    expect((await examine(arena, consistent)).verdict).toBe('mismatch');
    expect(await findCulprit(arena, consistent)).toBeUndefined();
  });
});

describe('an equivalent query', () => {
  const twoValued = (node) => call('coalesce', node, literal('boolean', false));

  it.each([
    [
      'p, NOT p and p IS NULL add up to the whole',
      'FROM t | WHERE n > 0',
      { node: (it) => isOperation(it, 'not') && { ...it, args: it.args.map(twoValued) } },
    ],
    [
      'WHERE is the same as EVAL, then WHERE',
      'FROM t | WHERE n >= 1',
      { node: (it, command) => command.kind === 'where' && isOperation(it, '>=') && { ...it, operator: '>' } },
    ],
    ['a literal is the same as a field that holds it', 'FROM t | EVAL x = ABS(7)', absOfLiteral],
    ['a literal is the same as a column that holds it', 'ROW x = ABS(-3)', absOfLiteral],
    [
      'IN is the same as a chain of OR',
      'FROM t | WHERE n IN (5, 1)',
      { node: (it) => isOperation(it, 'in') && { ...it, args: it.args.slice(0, 2) } },
    ],
  ])('finds a bug that both sides have: %s', async (rule, text, fault) => {
    const arena = await arenaOf(faultyTarget(fault), faultyTarget(fault));
    const query = parseQuery(text);
    expect((await examine(arena, query)).verdict).toBe('match');
    const { violation } = await examine(arena, query, (all) => all.filter((it) => it.rule === rule));
    expect(violation).toMatchObject({ oracle: 'equivalence', symptom: rule, wrong: ['primary'] });
  });

  it.each(['FROM t | WHERE n IN (1, null) | DROP seven', 'FROM t | LIMIT 1 | STATS x = MAX(n + 7) WHERE n > 0'])(
    'has nothing against a sound server: %s',
    async (text) => {
      const arena = await arenaOf(faultyTarget({}), faultyTarget({}));
      expect((await examine(arena, parseQuery(text), (all) => all)).verdict).toBe('match');
    },
  );
});

describe('a failure', () => {
  const query = parseQuery('FROM t');
  const crash = { ok: false, status: 500, type: 'null_pointer_exception', reason: 'no block at [12]' };

  it.each([
    ['a server error', () => crash, 'null_pointer_exception: no block at […]'],
    ['a partial result', (it) => ({ ...it, partial: true }), 'partial_result: a shard failed'],
    ['a time-out', () => new Promise(() => {}), 'time_out: no answer within N seconds'],
    ['an exception', () => Promise.reject(new TypeError('x is undefined')), 'exception: x is undefined'],
  ])('is %s', async (_, answer, symptom) => {
    const arena = await arenaOf(engineTarget(), faultyTarget({ answer }));
    expect((await examine(arena, query)).violation).toEqual({ oracle: 'failure', symptom, wrong: ['shadow'] });
  });

  it('counts although both sides agree on it', async () => {
    const arena = await arenaOf(faultyTarget({ answer: () => crash }), faultyTarget({ answer: () => crash }));
    expect((await examine(arena, query)).violation.wrong).toEqual(['primary', 'shadow']);
  });
});
