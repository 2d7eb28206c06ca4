import { isMultivalue, JsonNumber, stringifyJson, type Answer, type Cell } from '../../compare/index.ts';
import { assessmentOf, countWrongAnswers } from '../causes/assessment.ts';
import type { Cause } from '../causes/causes.ts';
import type { Report, ReportedResult } from '../report.ts';

export const REPORT_FORMAT_VERSION = 1;

/** The text of `report.json`, with one result on each line. */
export function formatJson(report: Report): string {
  const { command, primary, shadow, targetName, shard, isFiltered, summary, coverage, baseline, notes, results } =
    report;
  const { answer, forecast, causes, unjudged, speeds } = assessmentOf(report);
  const head = {
    formatVersion: REPORT_FORMAT_VERSION,
    command,
    primary,
    shadow,
    targetName,
    shard,
    isFiltered,
    summary,
    coverage,
    wrongAnswers: countWrongAnswers(report),
    baseline,
    notes,
    answer,
    isForecast: forecast === undefined ? undefined : true,
  };
  const lists = {
    causes: causes.map(storedCause),
    unjudged,
    speed: speeds,
    timings: report.timings ?? [],
    results: results.map(storedResult),
  };
  const members = Object.entries<readonly object[]>(lists).map(
    ([name, items]) => `,\n  "${name}": [${items.map((item) => `\n    ${stringifyJson(item)}`).join(',')}\n  ]`,
  );
  return `${stringifyJson(head, 2).slice(0, -2)}${members.join('')}\n}\n`;
}

function storedCause({ direction, title, count, requests, opinion, divergence, isAccepted, results }: Cause): object {
  const ids = results.map(({ id }) => id);
  return {
    direction,
    title,
    count,
    requests,
    engineAgreesWith: opinion,
    divergence,
    isAccepted,
    example: ids[0],
    results: ids,
  };
}

/** Names its members one by one, so that nothing else that a caller keeps on a result is published. */
function storedResult(result: ReportedResult): object {
  const { id, name, verdict, standing, file, line, request, reason, divergence, differences } = result;
  const { reproduce, milliseconds, times, labels, basis, documents, features } = result;
  const [primary, shadow] = verdict === 'match' ? [] : [storedAnswer(result.primary), storedAnswer(result.shadow)];
  const { acceptance, isUnconfirmed, wrongSide, requests, moreCommands, data } = result;
  const outcome = {
    verdict,
    standing,
    acceptance,
    isUnconfirmed,
    reason,
    divergence,
    wrongSide,
    basis,
    documents,
    differences,
  };
  return {
    id,
    name,
    file,
    line,
    ...outcome,
    problems: result.problems,
    firstRelease: result.firstRelease,
    request,
    primary,
    shadow,
    requests,
    data,
    reproduce,
    moreCommands,
    milliseconds,
    times,
    labels,
    features,
  };
}

function storedAnswer(answer: Answer | undefined): Answer | undefined {
  if (!answer) return undefined;
  if (!answer.ok) return { ok: false, status: answer.status, type: answer.type, reason: answer.reason };
  const { columns, rows, warnings, partial } = answer;
  return { ok: true, columns, rows: rows.map((row) => row.map(storedCell)), warnings, partial };
}

/** Doubles that JSON has no number for are written as Elasticsearch writes them. */
function storedCell(cell: Cell): Cell {
  if (isMultivalue(cell)) return cell.map(storedCell);
  if (typeof cell === 'number' && !Number.isFinite(cell)) return String(cell);
  return Object.is(cell, -0) ? new JsonNumber('-0.0') : cell;
}
