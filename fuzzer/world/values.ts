import type { DataType } from '../../engine/index.ts';
import type { Random } from '../random.ts';

/** Values as their type's `TO_…` function reads them. */
export interface Values {
  readonly plain: readonly string[];
  readonly edges: readonly string[];
}

export function values(plain: string, edges?: string): Values {
  return { plain: plain.split('|'), edges: edges?.split('|') ?? [] };
}

const POINTS = 'POINT (1 2)|POINT (0 0)|POINT (-12.5 40.25)|POINT (3 3)|POINT (100 -45)';
const SHAPES = [
  'POINT (1 2)|LINESTRING (0 0, 4 4)|POLYGON ((-1 -1, 5 -1, 5 5, -1 5, -1 -1))',
  'POLYGON ((2 2, 20 2, 2 20, 2 2))|MULTIPOINT (1 2, 30 40)',
].join('|');
const COLLECTIONS = 'GEOMETRYCOLLECTION (POINT (3 3), LINESTRING (7 7, 8 9))|BBOX (-10, 10, 20, -20)';
const WORDS = values(
  'a|b|ab|abc|Ab|apple|Apple pie|quick brown fox|the lazy dog|a,b,c|x-1|1|42|true',
  '| | a |é|ß|İi|日本語|😀|a*b|a?|a\\b|"q"|a\nb|-7|1.5|1e3|2147483648|2024-02-29|10.0.0.1|1.2.3|YQ==|null',
);

export const VALUES: Readonly<Partial<Record<DataType, Values>>> = {
  boolean: values('true|false'),
  integer: values('0|1|2|3|5|7|10|42|100|-1|-2|-15', '2147483647|-2147483648|2147483646|65536|46341|255|-129|1000000'),
  long: values(
    '0|1|2|3|10|-1|-7|1000|3000000000|1700000000000',
    '9223372036854775807|-9223372036854775808|9007199254740993|2147483648|-2147483649|4294967296|4611686018427387904',
  ),
  unsigned_long: values('0|1|2|7|100|3000000000', '18446744073709551615|9223372036854775808|9223372036854775807'),
  double: values(
    '0.0|1.0|2.0|-1.0|0.5|1.5|2.5|-2.5|0.1|3.14|10.0|100.25',
    '-0.0|1.7976931348623157E308|-1.0E308|4.9E-324|1.0E-7|2.147483648E9|9.007199254740992E15|1.0E19|0.49999999999999994',
  ),
  keyword: WORDS,
  text: WORDS,
  datetime: values(
    '2024-01-01T00:00:00Z|2024-02-29T12:30:45.123Z|2024-03-31T23:59:59.999Z|2023-12-31T06:00:00Z|2020-06-15T08:15:00Z',
    '1970-01-01T00:00:00Z|1969-12-31T23:59:59.999Z|1900-03-01T00:00:00Z|2300-01-01T00:00:00Z|9999-12-31T23:59:59.999Z',
  ),
  date_nanos: values(
    '2024-01-01T00:00:00Z|2024-02-29T12:30:45.123Z|2024-02-29T12:30:45.123456789Z|2023-12-31T06:00:00.000000001Z',
    '1970-01-01T00:00:00Z|2262-04-11T23:47:16.854775807Z',
  ),
  date_period: values('1 day|2 days|1 week|1 month|3 months|1 year', '0 days|-1 month|10 years|5 months|2 weeks'),
  time_duration: values('1 hour|30 minutes|1 second|12 hours|250 milliseconds', '0 seconds|-1 hour|7 minutes|25 hours'),
  ip: values(
    '10.0.0.1|10.0.0.2|127.0.0.1|192.168.1.20|::1|fe80::1',
    '0.0.0.0|255.255.255.255|::|2001:db8::ff00:42:8329',
  ),
  version: values('1.0.0|1.2.3|1.10.0|2.0.0-beta|2.0.0', '1|1.2|1.2.3+build|2.0.0-rc.1|latest|01.2.3'),
  geo_point: values(POINTS, 'POINT (180 90)|POINT (-180 -90)|POINT (-170 10)|POINT (179 10)'),
  cartesian_point: values(POINTS, 'POINT (-100000 4096.5)'),
  geo_shape: values(SHAPES, COLLECTIONS),
  cartesian_shape: values(SHAPES, COLLECTIONS),
  geohash: values('s|u3|ezjmgt', 'zzzzzzzzzzzz|0'),
  geotile: values('1/1/0|2/1/1|9/250/193', '0/0/0|29/0/536870911'),
  geohex: values('811f3ffffffffff|8928308280fffff'),
  date_range: values('2024-01-01..2024-02-01|2020-01-01..2030-01-01|2024-02-01..2024-02-29T12:00:00Z'),
  double_range: values('0.0..1.0|-2.5..2.5|1.0..100.0'),
};

export function drawValue(random: Random, { plain, edges }: Values, shareOfEdges: number): string {
  return random.pick(edges.length > 0 && random.chance(shareOfEdges) ? edges : plain);
}
