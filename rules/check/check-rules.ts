import { sep } from 'node:path';
import { skipped, type Difference } from '../../compare/index.ts';
import { DEFAULT_DIALECT, dialectNamed, releaseOf, type Dialect } from '../../engine/index.ts';
import type { Problem, Result, Run } from '../../reports/index.ts';
import { readRules } from '../read/read-rules.ts';
import { placeOfOffset, type Place, type SavedQuery } from '../read/saved-query.ts';
import { Fields } from '../schema/fields.ts';
import type { Schema } from '../schema/schema.ts';
import { checkQuery, isChecked, type MergedFinding } from './check-query.ts';
import type { FieldsOf } from './esql.ts';
import { isError } from './finding.ts';
import { WARNINGS } from './warnings/names.ts';

export interface RuleFile {
  /** Its ending says how the text is read: `.esql`, `.eql`, `.toml`, and JSON for any other. */
  readonly file: string;
  readonly text: string;
}

export interface CheckOptions {
  /** A query must be accepted by each. */
  readonly dialects?: readonly Dialect[];
  readonly schemas?: readonly Schema[];
  /** The schemas have every field: none is taken on trust. */
  readonly completeSchema?: boolean;
  /** A warning fails its query. */
  readonly strict?: boolean;
  /** The warnings to leave out. */
  readonly ignore?: readonly string[];
}

/** Checks every query in the files, without data. Gives one result for each, and one for each line that cannot be read. */
export async function checkRules(files: Iterable<RuleFile>, options: CheckOptions = {}): Promise<Run> {
  const { schemas = [], ignore = [], completeSchema = false } = options;
  const dialects = (options.dialects ?? []).map(dialectNamed);
  const unknown = ignore.find((name) => !WARNINGS.some((it) => it === name));
  if (unknown !== undefined) throw new Error(`there is no warning ${unknown}; there are ${WARNINGS.join(', ')}`);
  const uncovered = new Set<string>();
  const fieldsOf: FieldsOf = async (indices) => {
    const parts = await Promise.all(schemas.map(async (schema) => schema(indices)));
    const fields = new Fields(parts.flat(), indices, completeSchema);
    if (schemas.length > 0 && fields.isEmpty && indices?.length) uncovered.add(indices.join(','));
    return fields;
  };

  const results: Result[] = [];
  const notes: string[] = [];
  for (const { file, text: written } of files) {
    const text = written.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
    const { queries, problems } = readRules(file, text);
    const lines = text.split('\n');
    const idOf = (key: string): string => `${file.replaceAll(sep, '/')}#${key}`;
    if (queries.length + problems.length === 0) notes.push(`${file} holds no query.`);
    for (const { line, column = 1, message } of problems) {
      const problem: Problem = { severity: 'error', name: 'unreadable', message, ...excerpt(lines, { line, column }) };
      results.push({ id: idOf(`line ${line}`), name: `line ${line}`, file, line, ...judged(file, [problem], false) });
    }
    for (const saved of queries) {
      const { key, title, line, requests, language, query, params } = saved;
      const head = { id: idOf(key), name: title ?? key, file, line, requests };
      if (!isChecked(saved)) {
        results.push({
          ...head,
          ...skipped(language === 'redacted' ? 'the query is redacted' : `its language is ${language}`),
        });
        continue;
      }
      const { findings, firstRelease } = await checkQuery(saved, dialects, fieldsOf);
      const ignored = [...ignore, ...ignoredIn(query)];
      const shown = findings.filter((it) => it.severity !== 'warning' || !ignored.includes(it.name));
      const placed = shown.map((finding) => problemOf(finding, saved, lines));
      const outcome = { ...judged(file, placed, options.strict ?? false), firstRelease };
      results.push({ ...head, request: { query, params }, ...outcome, ...lackOfEngine(placed, outcome) });
    }
  }
  if (uncovered.size > 0) {
    const examples =
      [...uncovered].slice(0, 3).join('; ') + (uncovered.size > 3 ? `; and ${uncovered.size - 3} more` : '');
    notes.push(`No schema has the indices of some queries, so all their fields are taken on trust: ${examples}.`);
  }
  const version = [...new Set((dialects.length > 0 ? dialects : [DEFAULT_DIALECT]).map(releaseOf))].sort().join(', ');
  return { command: 'check', primary: { name: 'expected' }, shadow: { name: 'engine', version }, results, notes };
}

/** `// esql-parity-ignore like-percent, never-true` holds for its whole query. */
function ignoredIn(query: string): string[] {
  return [...query.matchAll(/\/[/*]\s*esql-parity-ignore:?([ \w,-]+)/g)].flatMap(([, names]) => names.split(/[ ,]+/));
}

/** A query of which nothing could be checked has not passed. */
function lackOfEngine(problems: readonly Problem[], { verdict }: Pick<Result, 'verdict'>): Partial<Result> {
  const whole = problems.find(({ name }) => name === 'unsupported');
  return whole && verdict === 'match' ? { verdict: 'unsupported', reason: whole.message, firstRelease: undefined } : {};
}

function judged(
  file: string,
  problems: readonly Problem[],
  strict: boolean,
): Pick<Result, 'verdict' | 'differences' | 'problems'> {
  const failing = problems.filter((it) => isError(it) || (strict && it.severity === 'warning'));
  const differences = failing.map((it): Difference => ({
    kind: isError(it) ? 'error' : 'warnings',
    message: `${file}:${it.line}:${it.column}: ${it.message}${it.suggestion ? ` (${it.suggestion})` : ''}`,
  }));
  return { verdict: failing.length > 0 ? 'mismatch' : 'match', differences, problems };
}

function problemOf({ source, ...finding }: MergedFinding, saved: SavedQuery, lines: readonly string[]): Problem {
  const { query } = saved;
  // What has no place of its own is put at the first word, and the end of the query after the last.
  const offset = Math.min(Math.max(source.offset, query.search(/\S/)), query.trimEnd().length);
  const [start, end] = [offset, offset + source.text.split('\n')[0].length].map((at) =>
    saved.placeOf(placeOfOffset(query, at)),
  );
  return { ...finding, ...excerpt(lines, start, end.line === start.line ? end.column - start.column : 1) };
}

const EXCERPT = { before: 80, length: 160 };

/** A line of an export holds a whole rule, and is cut to what is around the place. */
function excerpt(
  lines: readonly string[],
  { line, column }: Place,
  length = 1,
): Pick<Problem, 'line' | 'column' | 'length' | 'excerpt'> {
  const characters = [...(lines[line - 1] ?? '')];
  const from = characters.length > EXCERPT.length ? Math.max(0, column - 1 - EXCERPT.before) : 0;
  const text = characters.slice(from, from + EXCERPT.length).join('');
  return { line, column, length: Math.max(1, length), excerpt: { text, column: from + 1 } };
}
