import { createHmac, randomBytes } from 'node:crypto';
import { openTarget, urlTarget, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';
import type { Endpoint } from './protocol.ts';

const MAX_USERS = 32;

/** Opens the primary when it is first needed: with the proxy's credentials if it has any, else with the client's. */
export class PrimaryConnections {
  private readonly byAuthorization = new Map<string | undefined, Cluster>();
  private readonly salt = randomBytes(16);

  constructor(private readonly endpoint: Required<Endpoint>) {}

  async for(clientAuthorization: string | undefined): Promise<Cluster> {
    const { name, connection } = this.endpoint;
    const authorization = connection.authorization ?? clientAuthorization;
    const known = this.byAuthorization.get(authorization);
    if (known) return known;

    const target = await reach('primary', urlTarget({ ...connection, authorization }, name));
    for (const [oldest, cluster] of this.byAuthorization) {
      if (this.byAuthorization.size < MAX_USERS) break;
      this.byAuthorization.delete(oldest);
      await cluster.target.close();
    }
    const reader = createHmac('sha256', this.salt)
      .update(authorization ?? '')
      .digest('hex');
    const cluster = new Cluster(target, 'primary', reader);
    this.byAuthorization.set(authorization, cluster);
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
