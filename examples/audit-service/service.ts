import type { Client, estypes } from '@elastic/elasticsearch';
import { ACCOUNTS, SIGN_INS } from './migrations.ts';

export interface SignIn {
  '@timestamp'?: string;
  user: { name: string };
  source: { ip: string };
  event: { outcome: 'success' | 'failure' };
}

export class AuditService {
  constructor(private readonly client: Client) {}

  async record(name: string, ip: string, outcome: SignIn['event']['outcome']): Promise<void> {
    const document: SignIn = { user: { name }, source: { ip }, event: { outcome } };
    await this.client.index({ index: SIGN_INS, document, refresh: 'wait_for' });
  }

  /** Who failed to sign in from outside the office, in the last hour. */
  async suspects(): Promise<{ name: string; failures: number }[]> {
    const query = `FROM ${SIGN_INS}
      | WHERE @timestamp > NOW() - 1 hour AND event.outcome == "failure" AND NOT CIDR_MATCH(source.ip, "10.0.0.0/8")
      | STATS failures = COUNT(*) BY name = user.name
      | SORT failures DESC, name
      | LIMIT 10`;
    return (await this.client.helpers.esql({ query }).toRecords<{ name: string; failures: number }>()).records;
  }

  /** Every address of a user, oldest first. */
  async *addresses(name: string, size = 100): AsyncGenerator<string> {
    let after: estypes.SortResults | undefined;
    do {
      const { hits } = await this.client.search({
        index: SIGN_INS,
        query: { term: { 'user.name': name } },
        sort: ['@timestamp', 'source.ip'],
        fields: ['source.ip'],
        search_after: after,
        size,
      });
      for (const hit of hits.hits) yield* hit.fields?.['source.ip'] ?? [];
      after = hits.hits.at(-1)?.sort;
    } while (after);
  }

  async teams(ids: string[]): Promise<(string | undefined)[]> {
    const { docs } = await this.client.mget<{ team: string }>({ index: ACCOUNTS, ids });
    return docs.map((doc) => ('found' in doc ? doc._source?.team : undefined));
  }

  async forget(name: string): Promise<number | undefined> {
    return (await this.client.deleteByQuery({ index: SIGN_INS, query: { term: { 'user.name': name } }, refresh: true }))
      .deleted;
  }

  async archive(index: string): Promise<number | undefined> {
    return (await this.client.reindex({ source: { index: SIGN_INS }, dest: { index } })).created;
  }
}
