import { createHmac, randomBytes } from 'node:crypto';
import { openTarget, urlTarget, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';
import type { Endpoint } from './protocol.ts';

const MAX_USERS = 32;
/** A connection learns the primary's version when it is opened, and a cluster may be upgraded under the proxy. */
const MAX_AGE_MILLISECONDS = 60_000;

/** Opens the primary when it is first needed: with the proxy's credentials if it has any, else with the client's. */
export class PrimaryConnections {
  private readonly byAuthorization = new Map<string | undefined, { cluster: Cluster; until: number }>();
  private readonly salt = randomBytes(16);

  constructor(private readonly endpoint: Required<Endpoint>) {}

  async for(clientAuthorization: string | undefined): Promise<Cluster> {
    const { name, connection } = this.endpoint;
    const authorization = connection.authorization ?? clientAuthorization;
    const known = this.byAuthorization.get(authorization);
    if (known && known.until > Date.now()) return known.cluster;

    const target = await reach('primary', urlTarget({ ...connection, authorization }, name));
    for (const [oldest, { cluster, until }] of this.byAuthorization) {
      if (this.byAuthorization.size < MAX_USERS && until > Date.now()) break;
      this.byAuthorization.delete(oldest);
      await cluster.target.close();
    }
    const reader = createHmac('sha256', this.salt)
      .update(authorization ?? '')
      .digest('hex');
    const cluster = new Cluster(target, 'primary', reader);
    this.byAuthorization.set(authorization, { cluster, until: Date.now() + MAX_AGE_MILLISECONDS });
    return cluster;
  }
}

export async function openShadow({ name, kind, connection }: Endpoint): Promise<Target> {
  return connection ? { ...(await reach('shadow', urlTarget(connection, name))), kind } : openTarget(name);
}

async function reach(role: string, opening: Promise<Target>): Promise<Target> {
  try {
    return await opening;
  } catch (error) {
    throw new Incomparable(`cannot connect to the ${role} [${(error as Error).message}]`);
  }
}
