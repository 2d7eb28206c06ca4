// How many altered answers of a real node the comparator lets pass, by the kind of alteration and by cause.
//   npm run bench:misses -- [--target T] [--seed S] [--queries N]
import { parseArgs } from 'node:util';
import { stringifyJson } from '../engine/index.ts';
import { measureMisses, PAIRINGS, passes, type Trial } from '../fuzzer/accuracy/misses.ts';
import { openTarget } from '../targets/index.ts';

const { values: options } = parseArgs({
  options: {
    target: { type: 'string', default: 'elasticsearch' },
    seed: { type: 'string', default: 'misses' },
    queries: { type: 'string', default: '3000' },
  },
});

function grouped(trials: readonly Trial[], keyOf: (trial: Trial) => string): [string, Trial[]][] {
  const groups = new Map<string, Trial[]>();
  for (const trial of trials) groups.set(keyOf(trial), [...(groups.get(keyOf(trial)) ?? []), trial]);
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

function figures(trials: readonly Trial[]): object {
  const passed = trials.filter(passes).length;
  const failed = trials.filter(({ verdict }) => verdict === 'mismatch').length;
  const share = `${((100 * passed) / trials.length).toFixed(3)}%`;
  return { altered: trials.length, mismatch: failed, 'not judged': trials.length - failed - passed, passed, share };
}

const node = await openTarget(options.target);
const all = await measureMisses(node, options.seed, Number(options.queries)).finally(() => node.close());
for (const pairing of PAIRINGS) {
  const trials = all.filter((it) => it.pairing === pairing);
  const kinds = [...grouped(trials, ({ alteration }) => alteration), ['all', trials] as const];
  console.log(`\n${pairing}`);
  console.table(Object.fromEntries(kinds.map(([kind, some]) => [kind, figures(some)])));
  for (const { verdict, cause = '', alteration, request } of trials.filter(passes)) {
    console.log(`${verdict} ${cause} (${alteration}): ${stringifyJson(request)}`);
  }
  const open = trials.filter((it) => !passes(it) && it.verdict !== 'mismatch');
  for (const [cause, { length }] of grouped(open, ({ cause = '' }) => cause.replace(/\[.*\]|: .*|\d+/gs, '…'))) {
    console.log(`${String(length).padStart(5)} not judged: ${cause}`);
  }
}
