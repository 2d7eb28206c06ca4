import { z } from 'zod';
import { DIFFERENCE_KINDS, VERDICTS } from '../../compare/index.ts';
import { FORMAT_VERSION } from './record.ts';

const object = z.looseObject({});

const text = z.string().optional();
const time = z.string().refine((it) => !Number.isNaN(Date.parse(it)), 'not a time');
const position = z.int().nonnegative().optional();
const basis = z.enum(['whole', 'sample']).optional();
const kind = z.enum(DIFFERENCE_KINDS);

const side = z.object({
  name: z.string(),
  version: text,
  milliseconds: z.number().optional(),
  answer: z.object({ status: z.number(), warnings: z.array(z.string()), body: object }).optional(),
});

const index = z.object({
  name: z.string(),
  settings: object,
  mappings: object,
  aliases: object,
  documents: z.array(z.object({ id: z.string(), source: z.string() })).optional(),
  // A journal may come from someone else, and must not name files outside its own data folder.
  documentsFile: z
    .string()
    .regex(/^[^/\\]+\.data\/[0-9a-f]+\.ndjson\.gz$/)
    .optional(),
});

const record = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  id: z.string().regex(/^[0-9a-f]+$/),
  time,
  verdict: z.enum(VERDICTS),
  differences: z.array(
    z.object({ kind, message: z.string(), column: position, primaryRow: position, shadowRow: position }),
  ),
  reason: text,
  divergence: text,
  label: text,
  basis,
  documents: position,
  request: z
    .object({
      query: z.string(),
      params: z.array(z.unknown()).optional(),
      filter: object.optional(),
      locale: text,
      time_zone: text,
    })
    .optional(),
  eql: z.object({ index: z.string(), options: object }).optional(),
  shape: text,
  primary: side,
  shadow: side,
  data: z.array(index).optional(),
});

const count = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  counted: z.object({
    count: z.int().positive(),
    from: time,
    to: time,
    verdict: z.enum(VERDICTS),
    reason: text,
    label: text,
    basis,
    shape: text,
    kinds: z.array(kind).optional(),
    divergence: text,
  }),
});

export function problemWith(value: { readonly counted?: unknown }): string | undefined {
  const issue = (value.counted === undefined ? record : count).safeParse(value).error?.issues[0];
  return issue && `${issue.path.join('.')}: ${issue.message}`;
}
