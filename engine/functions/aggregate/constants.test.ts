import { expect, it } from 'vitest';
import { Engine } from '../../index.ts';
import { FUNCTIONS, findFunction } from '../index.ts';

const rows = [1, 2, 3, 4].map((w) => ({ w, g: w % 2 }));
const CONSTANTS = ['8', '[1, 5]', '2.5', '"a"', 'true', '"POINT (1 2)"::geo_point'];
const SOURCES = ['FROM t', 'FROM t | WHERE w > 9'];

/** The further arguments: an example where a constant is required, else a column. */
function restOf({ parameters }) {
  const required = parameters.slice(1).filter(({ optional }) => !optional);
  return required.map(({ examples }) => `, ${examples ? JSON.stringify(examples[1]) : 'w - 2'}`).join('');
}

it.each(['8.19', '9'])(
  'every aggregate of %s gives for a constant what it gives for a column that holds it',
  (dialect) => {
    const engine = new Engine({ dialect }).load('t', rows);
    const outcome = (query) => {
      const answer = engine.answer({ query });
      return answer.ok ? answer.rows : answer.type;
    };
    const answered = new Set();
    for (const name of new Set(FUNCTIONS.map(({ name }) => name))) {
      const definition = findFunction(name, dialect);
      if (definition?.kind !== 'aggregate' || name === 'sample') continue;
      for (const constant of CONSTANTS) {
        for (const source of SOURCES) {
          const stats = (input) => `STATS x = ${name}(${input}${restOf(definition)})`;
          const written = outcome(`${source} | ${stats(constant)}`);
          // No planner can tell that this column is a constant.
          const held = outcome(`${source} | EVAL c = CASE(w > 0, ${constant}) | ${stats('c')}`);
          expect(written, stats(constant)).toEqual(held);
          if (Array.isArray(written)) answered.add(name);
        }
      }
    }
    expect([...answered]).toEqual(
      expect.arrayContaining(['values', 'top', 'weighted_avg', 'std_dev', 'st_extent_agg']),
    );
  },
);

// As the real node answers for a column that holds the constant.
it.each([
  ['TOP(8, 3, "desc")', [8, 8, 8]],
  ['SAMPLE(8, 2)', [8, 8]],
  ['VALUES(1)', 1],
  ['WEIGHTED_AVG(2, w - w)', null],
])('%s is %j', (call, value) => {
  expect(new Engine().load('t', rows).query(`FROM t | STATS ${call}`).rows).toEqual([[value]]);
});
