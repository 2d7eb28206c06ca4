import { createHash } from 'node:crypto';
import type { DifferenceKind, Verdict } from '../../compare/index.ts';
import { stringifyJson, type Answer } from '../../engine/index.ts';
import { renderDiffHtml, type Sides } from '../../reports/index.ts';
import type { Asked } from '../asked.ts';
import type { Judgement } from '../shadow/judge.ts';
import { FORMAT_VERSION, type JournalRecord, type RecordedIndex } from './record.ts';
import { recordAnswer } from './recorded-answer.ts';
import { redactAsked, redactJudgement } from './redact.ts';
import { shapeOf } from './shape.ts';

/** Beyond this, what is kept in memory for the report goes without its answers. */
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
  readonly divergence?: string;
  readonly line: string;
  /** The record without its bulky parts, if it has any. */
  readonly shortLine?: string;
  /** Both answers side by side, if they differ. */
  readonly html?: string;
}

export interface Compared {
  readonly time: number;
  readonly asked?: Asked;
  readonly status?: number;
  readonly judgement: Judgement;
  readonly data?: readonly RecordedIndex[];
}

export function entryOf(original: Compared, sides: Sides, redact: boolean): Entry {
  const compared = redact ? redacted(original) : original;
  const record = { ...recordOf(compared, sides), redacted: redact || undefined };
  const { id, time, verdict, differences, reason, divergence, request, shape = '' } = record;
  const line = stringifyJson(record);
  let shortLine = record.data && stringifyJson({ ...record, data: undefined });
  if ((shortLine ?? line).length > MAX_SAMPLE_LENGTH) {
    shortLine = stringifyJson({ ...record, ...sides, data: undefined });
  }
  const [primary, shadow] = compared.judgement.answers ?? [];
  const result = { ...compared.judgement, id, name: id, request, primary, shadow };
  const html = differences.length > 0 ? renderDiffHtml(result, sides) : undefined;
  const kinds = [...new Set(differences.map(({ kind }) => kind))];
  const [shortShape, shortReason] = [shape, reason].map((text) => text?.slice(0, MAX_LABEL_LENGTH));
  return { id, time, verdict, shape: shortShape ?? '', kinds, reason: shortReason, divergence, line, shortLine, html };
}

function redacted({ time, asked, status, judgement }: Compared): Compared {
  return { time, status, asked: asked && redactAsked(asked), judgement: redactJudgement(judgement, asked) };
}

function recordOf({ time, asked, status, judgement, data }: Compared, sides: Sides): JournalRecord {
  const { verdict, differences, reason, divergence } = judgement;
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
    differences,
    ...asked,
    shape: asked && shapeOf(asked.request.query),
    status,
    primary: { ...sides.primary, answer: primary && recordAnswer(primary) },
    shadow: { ...sides.shadow, answer: shadow && recordAnswer(shadow) },
    isOrdered: isOrdered(shadow),
    data,
  };
}

function isOrdered(answer: Answer | undefined): boolean | undefined {
  const rows = answer?.ok ? answer.determinacy?.rows : undefined;
  return rows?.kind === 'determined' ? rows.runs.every((size) => size <= 1) : undefined;
}
