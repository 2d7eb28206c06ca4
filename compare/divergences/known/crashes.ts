import { TEMPORAL_AMOUNTS } from '../../../engine/index.ts';
import { areAlike } from '../../latent-errors.ts';
import type { Crash } from '../divergence.ts';
import { sitesNamed } from '../sites.ts';

export const impossibleDate: Crash = {
  id: 'impossible-date',
  summary:
    '`DATE_PARSE` of a date that is not in the calendar fails with a server error. Other bad text gives null and a warning.',
  versions: ['8.16', '8.19'],
  reproductions: [{ query: 'ROW x = DATE_PARSE("yyyy-MM-dd", "2025-04-31")', right: [[null]] }],
  explains: ({ type }, { sites }) => type === 'date_time_exception' && sitesNamed(sites, 'date_parse').length > 0,
};

export const missingGroup: Crash = {
  id: 'missing-group',
  summary: '`REPLACE` fails with a server error if the replacement names a group that the pattern lacks.',
  versions: ['8.16', '8.19'],
  workaround: 'Escape a `$` that is meant as text.',
  reproductions: [{ query: 'ROW x = REPLACE("dock", "o", "$2")', right: [[null]] }],
  explains: ({ reason }, { sites }) => /^No group \d+$/.test(reason) && sitesNamed(sites, 'replace').length > 0,
};

export const notNullAfterExpand: Crash = {
  id: 'not-null-after-expand',
  summary:
    '`IS NOT NULL` of a computed column fails after `MV_EXPAND` if the field that it came from was dropped or expanded.',
  versions: ['8.19', '8.19'],
  report: 'https://github.com/elastic/elasticsearch/issues/155370',
  reproductions: [
    {
      query:
        'FROM known-crates | EVAL twice = kg * 2 | DROP kg | MV_EXPAND labels | EVAL x = twice IS NOT NULL | WHERE x | KEEP id, labels, x | SORT id',
      right: [
        [1, 'dry', true],
        [1, 'top', true],
        [2, 'dry', true],
      ],
    },
  ],
  explains: ({ reason }, { commands, sites }) =>
    /^No child with doc id found$|optimized incorrectly due to duplicate output attribute/.test(reason) &&
    commands.some(({ kind }) => kind === 'mv_expand') &&
    sitesNamed(sites, 'is not null').length > 0,
};

export const refusalAsPartialResult: Crash = {
  id: 'refusal-as-partial-result',
  summary:
    'A query that every shard refuses comes back as a partial result with status 200 from an ungrouped `STATS`, and as the error otherwise.',
  versions: ['8.19', '8.19'],
  reproductions: [{ query: 'FROM known-crates | STATS x = MAX(CIDR_MATCH(scanner, dock))', right: 400 }],
  explains: (error, suspect, right) =>
    !('status' in error) && (right.ok ? suspect.canFailWith(error) : areAlike(right, error)),
};

export const spansOfTime: Crash = {
  id: 'spans-of-time',
  summary: '`COALESCE`, `IN` and `COUNT` fail with a server error on periods and durations.',
  versions: ['8.19', '8.19'],
  workaround: 'Add the span to a date first.',
  reproductions: [
    {
      query: 'ROW x = "2025-03-01"::date + COALESCE(1 day, 2 days)',
      control: 'ROW x = "2025-03-01"::date + 1 day',
      right: [['2025-03-02T00:00:00.000Z']],
    },
    { query: 'ROW x = 1 day IN (1 day, 2 days)', right: 400 },
    {
      query: 'ROW x = 1 | STATS n = COUNT(1 day + 1 day)',
      control: 'ROW x = 1 | STATS n = COUNT(2 days)',
      right: [[1n]],
    },
  ],
  explains: ({ reason }, { sites }) =>
    reason.endsWith('Coalesce.dataType()" is null')
      ? sitesNamed(sites, 'count').some(({ inputs }) =>
          inputs.some((it) => 'type' in it && TEMPORAL_AMOUNTS.includes(it.type)),
        )
      : /^(illegal data type \[)?(date_period|time_duration)(\]| can't be coalesced)$/i.test(reason) &&
        sitesNamed(sites, 'coalesce', 'in').length > 0,
};

export const unionAfterExpand: Crash = {
  id: 'union-after-expand',
  summary:
    'The conversion of a union type fails with a server error, or gives null, after a `DROP` or a `RENAME` and an `MV_EXPAND`.',
  versions: ['8.16', '8.19'],
  workaround: 'Drop and rename columns after the conversion.',
  reproductions: [
    {
      query: 'FROM known-crates, known-places | DROP dock | MV_EXPAND id | EVAL x = kg::long | STATS x = SUM(x)',
      control: 'FROM known-crates, known-places | MV_EXPAND id | EVAL x = kg::long | STATS x = SUM(x)',
      right: [[47n]],
    },
  ],
  explains: ({ reason }, { commands }) =>
    /optimized incorrectly due to missing references \[\$\$\S+\$converted_to\$/.test(reason) &&
    commands.some(({ kind }) => kind === 'mv_expand'),
};
