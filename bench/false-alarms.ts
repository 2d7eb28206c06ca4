// What the comparator says of two nodes of one release that hold the same documents in other numbers of shards.
//   npm run bench:false-alarms -- [--primary T] [--shadow T] [--seed S] [--queries N] [--minutes N]
import { parseArgs } from 'node:util';
import { compareAskingAgain, type AskBoth, type Comparison } from '../compare/index.ts';
import { stringifyJson, type QueryRequest } from '../engine/index.ts';
import { generatedRequests } from '../fuzzer/accuracy/requests.ts';
import { Arena, SIDES } from '../fuzzer/arena/arena.ts';
import { emptySummary } from '../reports/index.ts';
import { openTarget, pairOf, type Target } from '../targets/index.ts';

const QUERIES_AT_ONCE = 6;

const { values: options } = parseArgs({
  options: {
    primary: { type: 'string', default: 'elasticsearch' },
    shadow: { type: 'string', default: 'elasticsearch' },
    seed: { type: 'string', default: 'alarms' },
    queries: { type: 'string', default: '20000' },
    minutes: { type: 'string', default: 'Infinity' },
  },
});

function withOtherShards(target: Target): Target {
  const change = (body: string): string =>
    body.replace(/(?<=number_of_shards":"?)\d/, (count) => String((Number(count) % 3) + 1));
  return {
    ...target,
    request: (it) =>
      target.request(it.method === 'PUT' && typeof it.body === 'string' ? { ...it, body: change(it.body) } : it),
  };
}

/** By the query alone, as `diff` does, and a mismatch then with the engine as referee, as the proxy does. */
async function judge(arena: Arena, request: QueryRequest): Promise<Comparison[]> {
  const askBoth: AskBoth = (it) => Promise.all(SIDES.map((side) => arena.ask(arena[side], it)));
  const [primary, shadow] = await askBoth(request);
  const alone = await compareAskingAgain(primary, shadow, { request, ...pairOf(arena.primary, arena.shadow) }, askBoth);
  if (alone.verdict !== 'mismatch') return [alone, alone];
  const answers = { primary, shadow, reference: await arena.ask(arena.reference, request) };
  const each = SIDES.map((side) => arena.compareWithReference(request, side, answers[side], answers.reference));
  const refereed = each.every(({ verdict }) => verdict === 'known')
    ? each[0]
    : await arena.compareSides(request, answers);
  console.log(
    `${refereed.verdict} ${refereed.divergence ?? ''}: ${alone.differences[0].message}\n  ${stringifyJson(request)}`,
  );
  return [alone, refereed];
}

const [primary, shadow] = await Promise.all([openTarget(options.primary), openTarget(options.shadow)]);
const summaries = [emptySummary(), emptySummary()];
try {
  const arena = new Arena({ primary, shadow: withOtherShards(shadow), timeout: 60_000 });
  for await (const round of generatedRequests(arena, options.seed, Number(options.queries))) {
    const work = async (): Promise<void> => {
      for (let next = round.pop(); next; next = round.pop()) {
        (await judge(arena, next[0])).forEach(({ verdict }, at) => summaries[at][verdict]++);
      }
    };
    await Promise.all(Array.from({ length: QUERIES_AT_ONCE }, work));
    if (performance.now() > Number(options.minutes) * 60_000) break;
  }
} finally {
  await Promise.all([primary.close(), shadow.close()]);
  console.table({ 'by the query alone': summaries[0], 'with the referee': summaries[1] });
}
