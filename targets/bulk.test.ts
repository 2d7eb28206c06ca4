import { expect, it } from 'vitest';
import { sendBulk } from './bulk.ts';

it('sends again only what a busy cluster turned away, and gives each error its place', async () => {
  const [busy, bad] = [{ type: 'es_rejected_execution_exception' }, { type: 'document_parsing_exception' }];
  const replies = [
    [{ delete: { status: 200 } }, { index: { status: 429, error: busy } }],
    [{ index: { status: 400, error: bad } }],
  ];
  const sent = [];
  const post = async (body) => ({ items: replies[sent.push(body) - 1] });
  const items = [
    { action: 'delete', metadata: { _id: 'a' }, body: '' },
    { action: 'index', metadata: {}, body: '{"n":1}' },
  ];
  expect(await sendBulk(post, items, [0, 0])).toEqual([undefined, bad]);
  expect(sent).toEqual(['{"delete":{"_id":"a"}}\n{"index":{}}\n{"n":1}\n', '{"index":{}}\n{"n":1}\n']);
});
