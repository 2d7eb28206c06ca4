import { stringifyJson, type QueryRequest } from '../../engine/index.ts';
import { printable } from '../../reports/index.ts';
import { answerOf, failureOf, warningsOf, type Target } from '../../targets/index.ts';
import type { Data } from '../data/dataset.ts';
import { Loader } from '../data/loader.ts';
import { describeMissing } from '../data/needs.ts';
import { formatFailure } from './format-failure.ts';
import { formatTable } from './format-table.ts';

export interface Printout {
  readonly outcome: 'answered' | 'failed' | 'unsupported';
  readonly output: string | Uint8Array;
  /** Warnings and errors. */
  readonly messages: readonly string[];
}

/** Loads what one query reads, and gives its answer as a `table` or in one of Elasticsearch's formats. */
export async function askQuery(target: Target, request: QueryRequest, data: Data, format: string): Promise<Printout> {
  const { reasons, missingFields } = await new Loader(target).loadFor(request.query, data);
  if (reasons.length > 0) throw new Error(reasons[0]);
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
  const warnings = [
    ...missingFields.map((field) => describeMissing(target.name, field)),
    ...new Set(warningsOf(response.headers.warning)),
    ...(answer?.partial ? ['the answer is partial: a shard failed'] : []),
  ];
  return {
    outcome: 'answered',
    output: answer ? formatTable(answer) : response.body,
    messages: warnings.map((text) => `warning: ${printable(text)}`),
  };
}
