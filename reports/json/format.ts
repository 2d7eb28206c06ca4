import { isMultivalue, JsonNumber, stringifyJson, type Answer, type Cell } from '../../compare/index.ts';
import type { Report, ReportedResult } from '../report.ts';

export const REPORT_FORMAT_VERSION = 1;

/** The text of `report.json`, with one result on each line. */
export function formatJson(report: Report): string {
  const { command, primary, shadow, targetName, shard, isFiltered, summary, coverage, baseline, notes, results } =
    report;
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
    baseline,
    notes,
  };
  const lines = results.map((result) => `\n    ${stringifyJson(storedResult(result))}`);
  return `${stringifyJson(head, 2).slice(0, -2)},\n  "results": [${lines.join(',')}\n  ]\n}\n`;
}

/** Names its members one by one, so that nothing else that a caller keeps on a result is published. */
function storedResult(result: ReportedResult): object {
  const { id, name, verdict, standing, file, line, request, reason, divergence, differences } = result;
  const { reproduce, milliseconds, times, labels, basis, documents, features } = result;
  const [primary, shadow] = verdict === 'match' ? [] : [storedAnswer(result.primary), storedAnswer(result.shadow)];
  const { acceptance, isUnconfirmed } = result;
  const outcome = { verdict, standing, acceptance, isUnconfirmed, reason, divergence, basis, documents, differences };
  return {
    id,
    name,
    file,
    line,
    ...outcome,
    request,
    primary,
    shadow,
    reproduce,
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
