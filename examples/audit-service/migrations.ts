import type { Client, estypes } from '@elastic/elasticsearch';

export const SIGN_INS = 'logs-audit-default';
export const ACCOUNTS = 'accounts';

export const accountMappings: estypes.MappingTypeMapping = { properties: { team: { type: 'keyword' } } };

/** Safe to run at every start. */
export async function migrate(client: Client): Promise<void> {
  await client.ilm.putLifecycle({
    name: 'audit',
    policy: { phases: { delete: { min_age: '90d', actions: { delete: {} } } } },
  });
  await client.ingest.putPipeline({
    id: 'audit',
    processors: [
      { lowercase: { field: 'user.name' } },
      { set: { field: '@timestamp', value: '{{{_ingest.timestamp}}}' } },
    ],
  });
  await client.indices.putIndexTemplate({
    name: 'audit',
    index_patterns: ['logs-audit-*'],
    priority: 501,
    data_stream: {},
    template: {
      settings: { default_pipeline: 'audit', lifecycle: { name: 'audit' } },
      mappings: {
        properties: {
          'user.name': { type: 'keyword' },
          'source.ip': { type: 'ip' },
          'event.outcome': { type: 'keyword' },
        },
      },
    },
  });
  if (!(await client.indices.exists({ index: SIGN_INS }))) await client.indices.createDataStream({ name: SIGN_INS });
  if (!(await client.indices.exists({ index: ACCOUNTS })))
    await client.indices.create({ index: ACCOUNTS, mappings: accountMappings });
}
