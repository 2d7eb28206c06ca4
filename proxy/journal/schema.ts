import { z } from 'zod';
import { VERDICTS } from '../../compare/index.ts';
import { FORMAT_VERSION } from './record.ts';

const object = z.looseObject({});

const side = z.object({
  name: z.string(),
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
  time: z.string(),
  verdict: z.enum(VERDICTS),
  differences: z.array(z.object({ kind: z.string(), message: z.string() })),
  request: z.object({ query: z.string() }).optional(),
  eql: z.object({ index: z.string(), options: object }).optional(),
  shape: z.string().optional(),
  primary: side,
  shadow: side,
  data: z.array(index).optional(),
});

export function problemWith(value: unknown): string | undefined {
  const issue = record.safeParse(value).error?.issues[0];
  return issue && `${issue.path.join('.')}: ${issue.message}`;
}
