import type { Crash, Misreading } from '../divergence.ts';
import { template } from '../edits.ts';
import { nameOf, sitesNamed } from '../sites.ts';

export const notAPoint: Crash = {
  id: 'not-a-point',
  summary:
    '`ST_DISTANCE` and `ST_CENTROID_AGG` fail with a server error on a constant multivalue, or on another geometry that was cast to a point type.',
  versions: ['8.16', '8.19'],
  reproductions: [
    { query: 'ROW x = ST_DISTANCE(["POINT(1 0)", "POINT(3 4)"]::geo_point, "POINT(1 0)"::geo_point)', right: [[0]] },
    { query: 'ROW x = ST_DISTANCE("LINESTRING(0 0, 1 1)"::geo_point, "POINT(1 0)"::geo_point)', right: [[null]] },
  ],
  explains: ({ reason }, { sites }) =>
    /cannot be cast to class \S+\.geometry\.Point/.test(reason) &&
    sitesNamed(sites, 'st_distance', 'st_centroid_agg').length > 0,
};

export const boundsOfCircle: Crash = {
  id: 'bounds-of-circle',
  summary: '`ST_ENVELOPE`, `ST_XMIN` and their like fail with a server error on a `CIRCLE`.',
  versions: ['8.19', '8.19'],
  reproductions: [{ query: 'ROW x = ST_XMIN("CIRCLE(1 1 1)"::geo_shape)', right: [[null]] }],
  explains: ({ reason }, { sites }) =>
    reason === 'Circle is not supported' &&
    sitesNamed(sites, 'st_envelope', 'st_xmin', 'st_xmax', 'st_ymin', 'st_ymax').length > 0,
};

export const extentOfNothing: Crash = {
  id: 'extent-of-nothing',
  summary: '`ST_EXTENT_AGG` fails if a group has no point. Every other aggregate gives null for it.',
  versions: ['8.19', '8.19'],
  workaround: 'With `BY`, filter on `point IS NOT NULL` before the `STATS`.',
  reproductions: [
    {
      query: 'FROM known-crates | WHERE id == 1 | STATS x = ST_EXTENT_AGG(TO_GEOPOINT(dock)) BY id',
      control: 'FROM known-crates | WHERE id == 1 | STATS x = ST_ENVELOPE(VALUES(TO_GEOPOINT(dock))) BY id',
      right: [[null, 1]],
    },
  ],
  explains: ({ reason }, { sites }) =>
    reason === 'max y cannot be less than min y' && sitesNamed(sites, 'st_extent_agg').length > 0,
};

export const pointsAsDocValues: Crash = {
  id: 'points-as-doc-values',
  summary:
    'A spatial aggregate has its field loaded in another form, on which any other use of that field fails with a server error. As one of several keys, it makes the node drop the connection.',
  versions: ['8.16', '8.19'],
  reproductions: [
    {
      query: 'FROM known-places | WHERE ST_X(spot) == 0 | STATS x = ST_CENTROID_AGG(spot) BY id',
      control: 'FROM known-places | LIMIT 10 | WHERE ST_X(spot) == 0 | STATS x = ST_CENTROID_AGG(spot) BY id',
      right: [['POINT (0.0 0.0)', 1]],
    },
  ],
  explains: ({ type, reason }, { sites }) =>
    sitesNamed(sites, 'st_centroid_agg', 'st_extent_agg').some(({ command, args: [field] }) => {
      const keys = command.kind === 'stats' ? command.by : [];
      if (type === 'no_response') return keys.some(({ value }) => value.source.text === field.source.text);
      return /data\.\w*Long\w* cannot be cast to class \S+\.BytesRef|^Expected \[BYTES_REF\] but was \[LONG\]|^Unsupported spatial relation.*DocValues=true/.test(
        reason,
      );
    }),
};

export const centroidOfNothing: Crash = {
  id: 'centroid-of-nothing',
  summary: '`ST_CENTROID_AGG` with `BY` fails with a server error if a shard has groups and no point in any.',
  versions: ['8.16', '8.19'],
  workaround: 'Filter on `point IS NOT NULL` before the `STATS`.',
  reproductions: [
    {
      query: 'FROM known-places, known-crates | STATS x = ST_CENTROID_AGG(spot) BY dock | STATS n = COUNT(x)',
      right: [[1n]],
    },
  ],
  explains: ({ type }, { sites }) =>
    type === 'array_index_out_of_bounds_exception' &&
    sitesNamed(sites, 'st_centroid_agg').some(({ command }) => command.kind === 'stats' && command.by.length > 0),
};

export const extentAtMeridian: Misreading = {
  id: 'extent-at-meridian',
  summary: '`ST_EXTENT_AGG` of a `geo_point` field does not wrap around the dateline if a point has longitude 0.',
  versions: ['8.19', '8.19'],
  reproductions: [
    {
      query: 'FROM known-places | STATS x = ST_EXTENT_AGG(route) | EVAL x = x::keyword LIKE "BBOX (0.0, *"',
      control:
        'FROM known-places | LIMIT 10 | STATS x = ST_EXTENT_AGG(route) | EVAL x = x::keyword LIKE "BBOX (0.0, *"',
      right: [[true]],
    },
  ],
  edits: ({ sites }) =>
    sitesNamed(sites, 'st_extent_agg').map(({ node, args: [x] }) => {
      const hasMeridian = 'COUNT(CASE(MV_CONCAT(x::keyword, ",") LIKE "*(0.0 *", 1)) > 0';
      const becomes = template(`CASE(NOT ${hasMeridian} OR node IS NULL, node)`, node.source, { node, x });
      return { node, becomes, isArbitrary: true };
    }),
};

export const missingPointInFilter: Misreading = {
  id: 'missing-point-in-filter',
  summary:
    'A spatial filter that is pushed down is false instead of null for a missing value, and so true under `NOT`.',
  versions: ['8.16', '8.19'],
  workaround: 'Add `AND field IS NOT NULL`.',
  reproductions: [
    {
      query: 'FROM known-places | WHERE NOT ST_INTERSECTS(spot, "BBOX (-1, 1, 1, -1)"::geo_shape) | KEEP id',
      control:
        'FROM known-places | LIMIT 10 | WHERE NOT ST_INTERSECTS(spot, "BBOX (-1, 1, 1, -1)"::geo_shape) | KEEP id',
      right: [],
    },
  ],
  edits: ({ sites }) =>
    [
      ...sitesNamed(sites, 'st_intersects', 'st_disjoint', 'st_within', 'st_contains'),
      ...sitesNamed(sites, '==', '<', '<=', '>', '>=').filter(({ args }) => args.map(nameOf).includes('st_distance')),
    ]
      .filter(({ command }) => command.kind !== 'eval')
      .map(({ node }) => ({ node, becomes: template('COALESCE(node, false)', node.source, { node }) })),
};
