import { createHash } from 'node:crypto';
import type { DifferenceKind, Verdict } from '../../compare/index.ts';
import { stringifyJson, type Answer, type QueryRequest } from '../../engine/index.ts';
import type { Sides } from '../../reports/index.ts';
import type { Judgement } from '../shadow/judge.ts';
import { FORMAT_VERSION, type JournalRecord, type RecordedIndex } from './record.ts';
import { recordAnswer } from './recorded-answer.ts';
import { redactJudgement, redactRequest } from './redact.ts';
import { shapeOf } from './shape.ts';

/** Beyond this, what is kept in memory for the live page and the report goes without its answers. */
const MAX_SAMPLE_LENGTH = 512 * 1024;
const MAX_LABEL_LENGTH = 2000;

/** A record, written out where that delays no client, with what the main thread needs to know of it. */
export interface Entry {
  readonly id: string;
  readonly time: string;
  readonly verdict: Verdict;
  readonly shape: string;
  readonly kinds: readonly DifferenceKind[];
  readonly reason?: string;
  readonly line: string;
  /** The record without its bulky parts, if it has any. */
  readonly shortLine?: string;
}

export interface Compared {
  readonly time: number;
  readonly request?: QueryRequest;
  readonly status?: number;
  readonly judgement: Judgement;
  readonly data?: readonly RecordedIndex[];
}

export function idOf(request: QueryRequest | undefined): string {
  return createHash('sha256').update(stringifyJson(request)).digest('hex').slice(0, 12);
}

export function entryOf(compared: Compared, sides: Sides, redact: boolean): Entry {
  const record = recordOf(compared, sides, redact);
  const { id, time, verdict, differences, reason, shape = '' } = record;
  const line = stringifyJson(record);
  let shortLine = record.data && stringifyJson({ ...record, data: undefined });
  if ((shortLine ?? line).length > MAX_SAMPLE_LENGTH)
    shortLine = stringifyJson({ ...record, ...sides, data: undefined });
  const kinds = [...new Set(differences.map(({ kind }) => kind))];
  const label = (text: string): string => text.slice(0, MAX_LABEL_LENGTH);
  return { id, time, verdict, shape: label(shape), kinds, reason: reason && label(reason), line, shortLine };
}

function recordOf(compared: Compared, sides: Sides, redact: boolean): JournalRecord {
  const request = redact ? compared.request && redactRequest(compared.request) : compared.request;
  const judgement = redact ? redactJudgement(compared.judgement) : compared.judgement;
  const { verdict, differences, reason, divergence } = judgement;
  const [primary, shadow] = (verdict === 'match' ? undefined : judgement.answers) ?? [];
  return {
    formatVersion: FORMAT_VERSION,
    id: idOf(request),
    time: new Date(compared.time).toISOString(),
    verdict,
    reason,
    divergence,
    differences,
    language: 'esql',
    request,
    shape: compared.request && shapeOf(compared.request.query),
    status: compared.status,
    redacted: redact || undefined,
    primary: { ...sides.primary, answer: primary && recordAnswer(primary) },
    shadow: { ...sides.shadow, answer: shadow && recordAnswer(shadow) },
    isOrdered: isOrdered(shadow),
    data: redact ? undefined : compared.data,
  };
}

function isOrdered(answer: Answer | undefined): boolean | undefined {
  const rows = answer?.ok ? answer.determinacy?.rows : undefined;
  return rows?.kind === 'determined' ? rows.runs.every((size) => size <= 1) : undefined;
}
