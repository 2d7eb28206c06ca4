// How far the engine's answer to an edited query may be from Elasticsearch's, and still predict it.
import { isDeepStrictEqual } from 'node:util';
import { EXACT, type Answer, type Certainty, type Success } from '../../engine/index.ts';
import { cellRule } from '../cells.ts';
import { pairRows } from '../pairing.ts';
import { placeOfWarning } from '../warnings.ts';
import type { Edit } from './edits.ts';

function withColumns(answer: Success, change: (certainty: Certainty, column: number) => Certainty): Success {
  const { determinacy } = answer;
  return determinacy
    ? { ...answer, determinacy: { ...determinacy, columns: determinacy.columns.map(change) } }
    : answer;
}

/** The engine takes what is computed from an estimate or from a set to be anything. That must not come from an edit. */
export function noFreerThan(edited: Success, right: Answer): Success {
  const given = right.ok && right.columns.length === edited.columns.length ? right.determinacy?.columns : undefined;
  return withColumns(edited, (it, column) => {
    const isLoose = it.precision === 'volatile' || it.precision === 'approximate' || it.absoluteError !== undefined;
    const own = given?.[column];
    if (!isLoose || !own) return it;
    return own.precision === 'exact' && edited.columns[column].type === 'double' ? { ...own, precision: 'float' } : own;
  });
}

export function keepsTypes(edits: readonly Edit[], edited: Success, right: Answer): boolean {
  if (!right.ok || edits.some((edit) => 'node' in edit && edit.changesType)) return true;
  return edited.columns.every(({ name, type }) => right.columns.every((it) => it.name !== name || it.type === type));
}

/** Whether `wrong` reports a failure that neither query has anywhere, at a place where the right answer is sure. */
export function hasStrangeWarning(wrong: Success, edits: readonly Edit[], edited: Success, right: Answer): boolean {
  if (!right.ok || !right.determinacy) return false;
  const { optionalAt } = right.determinacy.warnings;
  const failureIn = (text: string): string | undefined =>
    /^Line \S+ ([\w.$]+Exception: [a-z /]{0,12})/i.exec(text)?.[1];
  const failures = new Set([undefined, ...[...right.warnings, ...edited.warnings].map(failureIn)]);
  const isForeseen = (text: string): boolean =>
    failures.has(failureIn(text)) || edits.some((edit) => 'node' in edit && edit.warning?.test(text));
  return wrong.warnings.some((text) => !isForeseen(text) && !optionalAt.includes(placeOfWarning(text) ?? ''));
}

/** The edited answer, free in each column in which it differs from `before`. Nothing if `wrong` lacks a row that does not. */
export function lettingOff(edited: Success, before: Answer, wrong: Success): Success | undefined {
  const { rows, columns, determinacy } = edited;
  if (!before.ok || !determinacy || rows.length !== before.rows.length) return edited;
  const isChanged = (row: number, column: number): boolean =>
    !isDeepStrictEqual(rows[row][column], before.rows[row][column]);
  const hasChoice = determinacy.rows.kind === 'determined' && determinacy.rows.spares.length > 0;
  const untouched = hasChoice ? [] : rows.filter((_, row) => !columns.some((_, column) => isChanged(row, column)));
  const rules = columns.map(({ type }, column) => cellRule(type, determinacy.columns.at(column) ?? EXACT));
  if (wrong.columns.length !== columns.length || pairRows(untouched, wrong.rows, rules).left.length > 0)
    return undefined;
  return withColumns(edited, (it, column) =>
    rows.some((_, row) => isChanged(row, column)) ? { precision: 'volatile' } : it,
  );
}
