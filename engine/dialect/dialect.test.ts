import { expect, it } from 'vitest';
import { Engine } from '../engine.ts';
import { dialectOfVersion, RELEASES } from './index.ts';

const accepting = (query) => RELEASES.filter((dialect) => new Engine({ dialect }).answer({ query }).ok).join(' ');

it.each([
  ['ROW a = BIT_LENGTH("a")', '8.17 8.18 8.19 9.0 9.1 9.2 9.3 9.4 9.5'],
  ['ROW a = "2024-01-01T00:00:00Z"::date_nanos + 1 day', '8.18 8.19 9.0 9.1 9.2 9.3 9.4 9.5'],
  ['ROW a = 1 | RENAME b = a', '8.19 9.1 9.2 9.3 9.4 9.5'],
  ['ROW a = COPY_SIGN(1, -1)', '9.1 9.2 9.3 9.4 9.5'],
  ['ROW a = 1 | INLINE STATS MAX(a)', '9.2 9.3 9.4 9.5'],
  ['ROW a = 1 | STATS TOP(a, 2)', '9.3 9.4 9.5'],
])('%s is accepted by %s', (query, releases) => {
  expect(accepting(query)).toBe(releases);
});

it('refuses as 8.16.0 does', () => {
  const reason = (query) => new Engine({ dialect: '8.16' }).answer({ query }).reason;
  expect(reason('ROW x = "～"::date')).toBe('line 1:14: Unknown data type named [date]');
  expect(reason('ROW x = DATE_TRUNC(3 days, 1::long::date_nanos)')).toContain('must be [datetime], found value');
});

it('drops a feature in the release that removed it', async () => {
  const accepts = async (dialect) => {
    const engine = new Engine({ dialect });
    await engine.request({ method: 'PUT', path: '/t' });
    return engine.answer({ query: 'FROM t [METADATA _id]' }).ok;
  };
  expect([await accepts('8.19'), await accepts('9.0')]).toEqual([true, false]);
});

it('maps a tdigest only from 9.3 on', async () => {
  const body = '{"mappings":{"properties":{"d":{"type":"tdigest"}}}}';
  const status = async (dialect) => (await new Engine({ dialect }).request({ method: 'PUT', path: '/t', body })).status;
  expect([await status('9.2'), await status('9.3')]).toEqual([400, 200]);
});

it('writes the dates of an answer in the time zone, which only 9.4 and later take', () => {
  const answer = (dialect) => new Engine({ dialect }).answer({ query: 'ROW t = 0::date', time_zone: 'Asia/Kolkata' });
  expect(answer('9.4').rows).toEqual([['1970-01-01T05:30:00.000+05:30']]);
  expect(answer('9.3').reason).toContain('unknown field [time_zone]');
});

it('speaks the nearest dialect to a version', () => {
  const versions = ['7.17.3', '8.15.1', '8.17.4', '8.20.0', '9.0.0-SNAPSHOT', '9.3.2', '9.11.0', '10.0.0'];
  expect(versions.map(dialectOfVersion)).toEqual(['8.16', '8.16', '8.17', '8.19', '9.0', '9.3', '9.5', '9.5']);
});
