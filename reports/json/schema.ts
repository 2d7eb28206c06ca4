import { z } from 'zod';
import { DIFFERENCE_KINDS, VERDICTS, WRONG_SIDES } from '../../compare/index.ts';
import { DIRECTIONS } from '../causes/direction.ts';
import { FINDINGS } from '../causes/speed.ts';
import { STANDINGS } from '../report.ts';
import { COMMANDS, SEVERITIES } from '../result.ts';
import { REPORT_FORMAT_VERSION } from './format.ts';

const count = z.int().nonnegative();
const texts = z.array(z.string());

const side = z.object({ name: z.string(), version: z.string().optional() }).meta({ id: 'side' });

const success = z.object({
  ok: z.literal(true),
  columns: z.array(z.object({ name: z.string(), type: z.string(), originalTypes: texts.optional() })),
  rows: z
    .array(z.array(z.unknown()))
    .describe(
      'Cells as in a response: an array is a multivalue, a long has all its digits, and a double may be "NaN", "Infinity" or "-Infinity".',
    ),
  warnings: texts,
  partial: z.boolean().optional(),
});
const failure = z.object({ ok: z.literal(false), status: z.int(), type: z.string(), reason: z.string() });
const answer = z.discriminatedUnion('ok', [success, failure]).meta({ id: 'answer' });

const difference = z
  .object({
    kind: z.enum(DIFFERENCE_KINDS),
    message: z.string().describe('Names the primary first.'),
    column: count.optional(),
    primaryRow: count.optional(),
    shadowRow: count.optional(),
  })
  .describe('Rows and columns count from 0.');

const problem = z
  .object({
    severity: z.enum(SEVERITIES),
    name: z.string(),
    message: z.string(),
    suggestion: z.string().optional(),
    releases: texts.optional().describe('Those of the releases checked that have it, unless it is the same on all.'),
    line: count,
    column: count,
    length: count,
    excerpt: z.object({ text: z.string(), column: count }).describe('The line, from that column on.'),
  })
  .describe('Lines and columns are those of the file. They count from 1, and columns count code points.');

const result = z.object({
  id: z.string().describe('The same in every run: the key of a baseline.'),
  name: z.string(),
  file: z.string().optional(),
  line: count.optional(),
  verdict: z.enum(VERDICTS),
  standing: z.enum(STANDINGS).optional().describe('Against the baseline. All but "accepted" fail the run.'),
  acceptance: z.string().optional().describe('The `reason` of its entry in the baseline.'),
  isUnconfirmed: z
    .boolean()
    .optional()
    .describe("One of the project's own specs that no real Elasticsearch has passed."),
  reason: z.string().optional().describe('Why it is undetermined, unsupported or skipped, or a remark on its verdict.'),
  divergence: z.string().optional().describe('The id of the known divergence.'),
  wrongSide: z.enum(WRONG_SIDES).optional().describe('Whose answer that divergence makes wrong.'),
  differences: z.array(difference),
  problems: z.array(problem).optional().describe('From `check`.'),
  firstRelease: z.string().optional().describe('From `check`: the oldest release that accepts the query.'),
  requests: count.optional().describe('How often it was sent, if it is from a journal or a log.'),
  data: z.string().optional().describe("The documents of a fuzzer's finding."),
  request: z
    .object({
      query: z.string(),
      params: z.array(z.unknown()).optional(),
      filter: z.record(z.string(), z.unknown()).optional(),
      locale: z.string().optional(),
      time_zone: z.string().optional(),
    })
    .optional(),
  primary: answer.optional().describe("In `run`, the spec's expectation. Left out of a match."),
  shadow: answer.optional().describe("In `run`, the target's answer. Left out of a match."),
  reproduce: texts.optional().describe('The words of a command that shows this result again.'),
  moreCommands: z.array(texts).optional(),
  milliseconds: z.number().optional(),
  times: z
    .object({ primary: z.number().optional(), shadow: z.number().optional() })
    .optional()
    .describe('From the proxy: the milliseconds that each side took.'),
  labels: texts.optional().describe('From the proxy: the values of `--label-header` with which the query came.'),
  basis: z
    .enum(['whole', 'sample'])
    .optional()
    .describe("Whether the client's own answer was checked, or one on a sample."),
  documents: count.optional().describe('How many documents the verdict rests on.'),
  features: z.object({ commands: texts, functions: texts, types: texts }).optional(),
});

const cause = z.object({
  direction: z.enum(DIRECTIONS),
  title: z.string(),
  count: count.describe('Of distinct queries.'),
  requests: count,
  engineAgreesWith: z.enum(WRONG_SIDES).optional().describe('"both": with each side in its own release.'),
  divergence: z.string().optional(),
  isAccepted: z.boolean().describe('Whether the baseline accepts all of its results.'),
  example: z.string().optional().describe('The id of its smallest result.'),
  results: texts.describe('The ids of the results that it touches.'),
});

const spread = z.object({ median: z.number(), p95: z.number() }).describe('In milliseconds.');
const speed = z.object({
  shape: z.string(),
  samples: count,
  primary: spread,
  shadow: spread,
  finding: z.enum(FINDINGS),
});

export const REPORT_SCHEMA = z
  .object({
    formatVersion: z.literal(REPORT_FORMAT_VERSION),
    command: z.enum(COMMANDS),
    primary: side,
    shadow: side,
    targetName: z.string().optional().describe('As `--target-name` gave it.'),
    shard: z.object({ index: count, count }).optional().describe('As `--shard` gave it.'),
    isFiltered: z.boolean().optional().describe('Whether a filter left tests out.'),
    notes: texts.optional().describe('What a reader must know to rely on the counts.'),
    summary: z
      .record(z.enum(VERDICTS), count)
      .describe('Counts all results, also where `results` holds only a sample of them.'),
    coverage: z
      .object({ whole: count, sample: count })
      .optional()
      .describe('From the proxy: how many queries were judged on each basis.'),
    baseline: z.string().optional().describe('The file that the results were held against.'),
    answer: z.string().optional().describe('Between two releases: whether to upgrade, in words.'),
    isForecast: z.boolean().optional().describe('Whether the engine stood in for one of those releases.'),
    wrongAnswers: z.object({ primary: count, shadow: count }).optional().describe('From known bugs, by side.'),
    causes: z.array(cause).optional().describe('The worst first.'),
    unjudged: z
      .array(z.object({ verdict: z.enum(VERDICTS), reason: z.string(), count }))
      .optional()
      .describe('Why results were not judged, and why some matches prove little.'),
    speed: z.array(speed).optional().describe('Between two clusters, by the shape of the query.'),
    timings: z
      .array(z.object({ shape: z.string(), pairs: z.array(z.tuple([z.number(), z.number()])) }))
      .optional()
      .describe("The samples behind `speed`: the primary's and the shadow's milliseconds."),
    results: z.array(result),
  })
  .meta({ title: 'report.json of esql-parity', description: 'Members may be added within one formatVersion.' });

/** What `docs/report.schema.json` holds. */
export function reportJsonSchema(): object {
  return z.toJSONSchema(REPORT_SCHEMA, { io: 'input' });
}
