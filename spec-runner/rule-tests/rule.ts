import { getStaticTOMLValue, ParseError, parseTOML } from 'toml-eslint-parser';
import { z } from 'zod';
import type { JsonObject } from '../../engine/index.ts';
import { FileError, readTextFile } from '../../targets/index.ts';
import { readJsonDocuments } from '../data/json-documents.ts';
import { parseJsonAt } from '../data/json-file.ts';

const object = z.custom<JsonObject>((value) => typeof value === 'object' && value !== null);

/** What decides whether a rule alerts. detection-rules and Kibana's export use the same names. */
const RULE = z.object({
  type: z.string(),
  language: z.string().optional(),
  query: z.string().default(''),
  index: z.array(z.string()).default([]),
  from: z.string().optional(),
  to: z.string().default('now'),
  filters: z.array(object).default([]),
  timestamp_field: z.string().default('@timestamp'),
  timestamp_override: z.string().optional(),
  timestamp_override_fallback_disabled: z.boolean().default(false),
  event_category_override: z.string().optional(),
  tiebreaker_field: z.string().optional(),
});

export type Rule = z.infer<typeof RULE>;

/** Kibana's, for a rule that names none. A bare query has no look-back. */
const LOOK_BACK = 'now-6m';

function ruleOfToml(file: string): unknown {
  try {
    return getStaticTOMLValue(parseTOML(readTextFile(file))).rule;
  } catch (error) {
    throw error instanceof ParseError ? new FileError(file, error.lineNumber, `not TOML: ${error.message}`) : error;
  }
}

async function ruleOfExport(file: string, name: string | undefined): Promise<unknown> {
  const rules: JsonObject[] = [];
  for await (const batch of readJsonDocuments(file, {}))
    rules.push(...batch.map(({ source, line }) => parseJsonAt(source, file, line) as JsonObject));
  const named = rules.filter(
    (rule) => rule.rule_id && (name === undefined || [rule.name, rule.rule_id].includes(name)),
  );
  if (named.length === 1) return named[0];
  const which = name === undefined ? '; choose one with `name`' : ` with the name or id [${name}]`;
  throw new FileError(file, undefined, `it has ${named.length} rules${which}`);
}

/** Throws a FileError. */
export async function readRule(file: string, name: string | undefined): Promise<Rule> {
  const bare = /\.(eql|esql)$/i.exec(file)?.[1].toLowerCase();
  if (bare) return RULE.parse({ type: bare, query: readTextFile(file) });
  const { data, error } = RULE.safeParse(/\.toml$/i.test(file) ? ruleOfToml(file) : await ruleOfExport(file, name));
  if (data) return { ...data, from: data.from ?? LOOK_BACK };
  const [{ path, message }] = error.issues;
  throw new FileError(file, undefined, `${['rule', ...path].join('.')}: ${message}`);
}
