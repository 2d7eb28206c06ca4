import { createHash } from 'node:crypto';
import { stringifyJson, type Answer } from '../../engine/index.ts';
import { shapeOf, type Sides, type Timing } from '../../reports/index.ts';
import type { Asked } from '../asked.ts';
import type { Judgement } from '../shadow/judgement.ts';
import { countedOf, type Counted } from './counts.ts';
import { MAX_LINE_BYTES } from './lines.ts';
import { resultOf } from './reader.ts';
import { FORMAT_VERSION, type JournalRecord, type RecordedIndex } from './record.ts';
import { recordAnswer } from './recorded-answer.ts';
import { redactAsked, redactJudgement } from './redact.ts';

/** Beyond this, what is kept in memory for the report goes without its answers. */
const MAX_SAMPLE_LENGTH = 512 * 1024;

/** A record, written out where that delays no client, with what the main thread needs to know of it. */
export interface Entry {
  readonly id: string;
  readonly counted: Counted;
  readonly sides: Sides;
  readonly line: string;
  /** The record without its bulky parts, if it has any. */
  readonly shortLine?: string;
  /** If both sides gave the rows in full: how long each took. */
  readonly timing?: Timing;
}

export interface Compared {
  readonly time: number;
  readonly asked?: Asked;
  readonly status?: number;
  readonly label?: string;
  /** What the client waited. */
  readonly milliseconds?: number;
  readonly judgement: Judgement;
  readonly data?: readonly RecordedIndex[];
}

export function entryOf(original: Compared, sides: Sides, redact: boolean): Entry {
  const compared = redact ? redacted(original) : original;
  const record = { ...recordOf(compared, sides), redacted: redact || undefined };
  const line = stringifyJson(record);
  if (Buffer.byteLength(line) <= MAX_LINE_BYTES) return entryOfRecord(record, line);
  return entryOfRecord(record, stringifyJson(bareRecord(record)));
}

export function entryOfRecord(record: JournalRecord, line: string): Entry {
  const [primary, shadow] = [record.primary, record.shadow].map(({ name, version }) => ({ name, version }));
  const sides = { primary, shadow };
  let shortLine = record.data && stringifyJson({ ...record, data: undefined });
  if ((shortLine ?? line).length > MAX_SAMPLE_LENGTH) shortLine = stringifyJson(bareRecord(record));
  return { id: record.id, counted: countedOf(record), sides, line, shortLine, timing: timingOf(record) };
}

/** On a sample, the shadow has answered a smaller question than the client's. */
function timingOf({ shape, status, verdict, basis, differences, primary, shadow }: JournalRecord): Timing | undefined {
  const [first, second] = [primary.milliseconds, shadow.milliseconds];
  const isAnswered =
    status === 200 &&
    !['skipped', 'unsupported'].includes(verdict) &&
    differences.every(({ kind }) => kind !== 'error');
  if (shape === undefined || first === undefined || second === undefined || !isAnswered || basis === 'sample')
    return undefined;
  return { shape, pairs: [[first, second]] };
}

/** As the proxy would have written it with `--redact`. */
export function redactedEntryOf(record: JournalRecord): Entry {
  const { time, request, eql, status, label } = record;
  const { primary, shadow, ...comparison } = resultOf(record);
  const judgement: Judgement = {
    ...comparison,
    answers: primary && [primary, shadow],
    shadowMilliseconds: record.shadow.milliseconds,
  };
  const compared = { time: Date.parse(time) || 0, asked: request && { request, eql }, status, label, judgement };
  return entryOf({ ...compared, milliseconds: record.primary.milliseconds }, record, true);
}

/** Without its answers and its data. */
export function bareRecord(record: JournalRecord): JournalRecord {
  const [primary, shadow] = [record.primary, record.shadow].map((side) => ({ ...side, answer: undefined }));
  return { ...record, primary, shadow, data: undefined };
}

function redacted({ asked, judgement, data, ...rest }: Compared): Compared {
  const { shadowMilliseconds, basis, documents } = judgement;
  return {
    ...rest,
    asked: asked && redactAsked(asked),
    judgement: { ...redactJudgement(judgement, asked), shadowMilliseconds, basis, documents },
  };
}

function recordOf(compared: Compared, sides: Sides): JournalRecord {
  const { time, asked, status, label, milliseconds, judgement, data } = compared;
  const { verdict, differences, reason, divergence, wrongSide, basis, documents } = judgement;
  const [primary, shadow] = (verdict === 'match' ? undefined : judgement.answers) ?? [];
  return {
    formatVersion: FORMAT_VERSION,
    id: createHash('sha256')
      .update(stringifyJson(asked ?? null))
      .digest('hex')
      .slice(0, 12),
    time: new Date(time).toISOString(),
    verdict,
    reason,
    divergence,
    wrongSide,
    basis,
    documents,
    differences,
    ...asked,
    request: judgement.request ?? asked?.request,
    shape: asked && shapeOf(asked.request.query),
    status,
    label,
    primary: { ...sides.primary, milliseconds: rounded(milliseconds), answer: primary && recordAnswer(primary) },
    shadow: {
      ...sides.shadow,
      milliseconds: rounded(judgement.shadowMilliseconds),
      answer: shadow && recordAnswer(shadow),
    },
    isOrdered: isOrdered(shadow),
    data,
  };
}

function rounded(milliseconds: number | undefined): number | undefined {
  return milliseconds && Math.round(milliseconds * 10) / 10;
}

function isOrdered(answer: Answer | undefined): boolean | undefined {
  const rows = answer?.ok ? answer.determinacy?.rows : undefined;
  return rows?.kind === 'determined' ? rows.runs.every((size) => size <= 1) : undefined;
}
