import { stringifyJson, type Json } from '../../engine/index.ts';
import { printable } from '../../reports/index.ts';
import { answerOf, failureOf, warningsOf, type Target } from '../../targets/index.ts';
import type { Data } from '../data/dataset.ts';
import { Loader } from '../data/loader.ts';
import { describeMissing } from '../data/needs.ts';
import { formatFailure } from './format-failure.ts';
import { formatTable } from './format-table.ts';
import { noteOnCut, withoutCap } from './row-cap.ts';

export interface Printout {
  readonly outcome: 'answered' | 'failed' | 'unsupported';
  readonly output: string | Uint8Array;
  /** Warnings and errors. */
  readonly messages: readonly string[];
}

export interface AskOptions {
  /** `table`, or one of Elasticsearch's formats. */
  readonly format: string;
  readonly params: readonly Json[];
  readonly allRows?: boolean;
}

/** Loads what one query reads, unless the loader has already, and gives its answer. */
export async function askQuery(
  target: Target,
  query: string,
  data: Data,
  { format, params, allRows }: AskOptions,
  loader = new Loader(target),
): Promise<Printout> {
  const { reasons, missingFields } = await loader.loadFor(query, data);
  if (reasons.length > 0) throw new Error(reasons[0]);
  const written = { query, ...(params.length > 0 && { params }) };
  const request = allRows ? await withoutCap(target, written) : written;
  const send = (as: string): ReturnType<Target['request']> =>
    target.request({ method: 'POST', path: `/_query?format=${as}`, body: stringifyJson(request) });

  const response = await send(format === 'table' ? 'json' : format);
  const answer = format === 'table' ? answerOf(response) : undefined;
  if (response.status >= 300 || answer?.ok === false) {
    // An error comes in the format that was asked for, and only JSON is read here.
    const failure = failureOf(format === 'yaml' ? await send('json') : response);
    const names = data.datasets.map(({ name }) => name);
    const hint =
      failure.reason.includes('Unknown index') && names.length > 0
        ? [printable(`The data has: ${names.join(', ')}`)]
        : [];
    return {
      outcome: failure.status === 501 ? 'unsupported' : 'failed',
      output: '',
      messages: [formatFailure(request.query, failure), ...hint],
    };
  }
  const sent = [...new Set(warningsOf(response.headers.warning))];
  const rows = answer?.rows.length;
  const cut = await noteOnCut(target, written, { warnings: sent, rows, bytes: response.body.length, allRows });
  const warnings = [
    ...missingFields.map((field) => describeMissing(target.name, field)),
    ...sent,
    ...(cut === undefined ? [] : [cut]),
    ...(answer?.partial ? ['the answer is partial: a shard failed'] : []),
  ];
  return {
    outcome: 'answered',
    output: answer ? formatTable(answer) : response.body,
    messages: warnings.map((text) => `warning: ${printable(text)}`),
  };
}
