import { blockOf, Page } from '../../columns/index.ts';
import { parseJsonKeepingNumbers, type JsonObject } from '../../common/index.ts';
import type { NodeOf } from '../../plan/index.ts';
import { objectOf, type IndexView } from '../../store/index.ts';
import { RANK } from '../hidden-columns.ts';
import { gather, inPages, type Operator, type Run } from '../run.ts';
import { oneRun } from '../tracking/ranks.ts';

/** The values of each column of one row. */
type Info = Set<string>[];

function merge(infos: Map<string, Info>, key: string, info: readonly Iterable<string>[]): void {
  const known = infos.get(key) ?? [];
  infos.set(
    key,
    info.map((values, at) => new Set([...(known.at(at) ?? []), ...values])),
  );
}

function infoOf(index: IndexView, metric: string, series: string): string[][] {
  const { mapping, mappingType } = index.fields.get(metric) ?? { mapping: {} as JsonObject, mappingType: '' };
  const stream =
    /^(?:partial-|restored-|downsample-\w+-)*\.ds-(.+)-\d{4}\.\d\d\.\d\d-\d{6}$/.exec(index.name)?.[1] ?? index.name;
  const { unit } = objectOf(mapping.meta ?? {});
  const dimensions = Object.keys(parseJsonKeepingNumbers(series) as JsonObject);
  return [
    [metric],
    [stream],
    unit === undefined ? [] : [String(unit)],
    [String(mapping.time_series_metric)],
    [mappingType],
    dimensions,
    [series],
  ];
}

/** A row for each metric, or each metric and series. Data streams share one if they define the metric alike. */
export function seriesInfo(
  { indices, dimensions, index, metrics, columns }: NodeOf<'series info'>,
  run: Run,
): Operator {
  const isBySeries = columns.some(({ name }) => name === 'dimensions');
  return function* (input) {
    const byStream = new Map<string, Info>();
    const seen = new Set<string>();
    for (const page of yield* gather(input, run)) {
      for (let row = 0; row < page.length; row++) {
        const [name, series] = [index, dimensions].map(({ id }) => String(page.block(id).get(row)));
        for (const { id, name: metric } of metrics) {
          const found = `${name} ${metric} ${series}`;
          const holder = page.block(id).count(row) > 0 && !seen.has(found) && indices.find((it) => it.name === name);
          if (!holder) continue;
          seen.add(found);
          const info = infoOf(holder, metric, series);
          merge(byStream, JSON.stringify([metric, info[1], isBySeries && series]), info);
        }
      }
    }
    const rows = new Map<string, Info>();
    for (const info of byStream.values())
      merge(rows, JSON.stringify([0, 2, 3, 4, ...(isBySeries ? [6] : [])].map((at) => [...info[at]].sort())), info);
    const blocks = new Map(
      columns.map(({ id }, at) => [
        id,
        blockOf(
          'keyword',
          [...rows.values()].map((info) => [...info[at]].sort()),
        ),
      ]),
    );
    if (run.tracker) blocks.set(RANK, oneRun(rows.size));
    yield* inPages(new Page(rows.size, blocks));
  };
}
