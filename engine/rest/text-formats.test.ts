import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { diffSuite, ownSuite, readSuite } from '../../spec-runner/index.ts';
import { DEFAULT_VERSION, engineTarget, type Target } from '../../targets/index.ts';
import { describeWithOwnNode } from '../../test-support/index.ts';
import { bodyText, printDouble, stringifyJson, type Answer, type QueryRequest } from '../index.ts';

/** Whether the query leaves nothing open about its rows, their order or their digits. */
function isFixed(answer: Answer) {
  if (!answer.ok || answer.determinacy?.rows.kind !== 'determined') return false;
  const { rows, columns } = answer.determinacy;
  const isExact = columns.every(({ precision, isSet }) => precision === 'exact' && !isSet);
  return isExact && rows.spares.length === 0 && rows.runs.every((size) => size === 1);
}

async function printed(target: Target, request: QueryRequest, search: string, accept = '*/*') {
  const response = await target.request({
    method: 'POST',
    path: `/_query?${search}`,
    headers: { accept, 'content-type': accept.includes('vnd.') ? accept : 'application/json' },
    body: stringifyJson(request),
  });
  return { status: response.status, type: response.headers['content-type'], body: bodyText(response.body) };
}

/** Before Java 19, a few doubles were printed with other digits than the closest. Elasticsearch ships with a later one. */
function hasOldJavaDigits(text: string) {
  return text.match(/\d\.\d+E-?\d+/g)?.some((digits) => printDouble(Number(digits)) !== digits) ?? false;
}

describeWithOwnNode('the text formats', DEFAULT_VERSION, (node) => {
  const engine = engineTarget();

  it("equal the real node's on the ordered queries of the suite", { timeout: 600_000 }, async () => {
    const differences: unknown[] = [];
    let compared = 0;
    let excused = 0;
    let primaryAnswer: Answer | undefined;
    const primary: Target = { ...node(), query: async (request) => (primaryAnswer = await node().query(request)) };
    const shadow: Target = {
      ...engine,
      query: async (request) => {
        const answer = await engine.query(request);
        // Whether the values agree is the suite's own question.
        if (!isFixed(answer) || !answer.ok || !primaryAnswer?.ok || !isDeepStrictEqual(answer.rows, primaryAnswer.rows))
          return answer;
        await Promise.all(
          ['format=csv', 'format=tsv', 'format=txt'].map(async (search) => {
            const [expected, actual] = await Promise.all([
              printed(node(), request, search),
              printed(engine, request, search),
            ]);
            compared++;
            if (hasOldJavaDigits(expected.body)) excused++;
            else if (!isDeepStrictEqual(actual, expected))
              differences.push({ query: request.query, search, expected, actual });
          }),
        );
        return answer;
      },
    };
    const suite = await readSuite([ownSuite()]);
    await diffSuite(
      suite.filter(({ file }) => file?.endsWith('.csv-spec')),
      primary,
      shadow,
    );
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThan(3000);
    expect(excused).toBeLessThan(compared / 200);
  });

  const query = String.raw`ROW nothing = null, a = "x;\"y\"\tz\r\n", b = ["p,q", "é😀"], c = [1.0, 1e20] | LIMIT 1`;
  it.each([
    ['format=csv&delimiter=%3B', undefined],
    ['format=csv&drop_null_columns', undefined],
    ['format=tsv&drop_null_columns', undefined],
    ['format=txt&drop_null_columns', undefined],
    ['format=yaml&filter_path=columns,values', undefined],
    ['pretty&filter_path=columns,values', undefined],
    ['filter_path=columns,values', 'application/vnd.elasticsearch+json; compatible-with=8'],
    ['', 'text/csv; header=absent'],
    ['', 'text/tab-separated-values'],
    ['', 'text/html'],
  ])("equal the real node's with [%s], accepting [%s]", async (search, accept) => {
    expect(await printed(engine, { query }, search, accept)).toEqual(await printed(node(), { query }, search, accept));
  });
});
