import { createHmac, randomBytes } from 'node:crypto';
import { stringifyJson, type RestRequest, type RestResponse } from '../../engine/index.ts';
import { answerOf, openTarget, urlTarget, type Connection, type Target } from '../../targets/index.ts';
import { Cluster } from '../data/cluster.ts';
import { Incomparable } from '../incomparable.ts';
import { headerOf, type Message } from '../traffic/exchange.ts';
import type { Endpoint, Load } from './protocol.ts';

const MAX_USERS = 32;
/** A connection learns the primary's version when it is opened, and a cluster may be upgraded under the proxy. */
const MAX_AGE_MILLISECONDS = 60_000;

/** With `Authorization`, these say who is asking: the secret that goes with a JWT, and the user to run as. */
const OTHER_IDENTITY_HEADERS = ['es-client-authentication', 'es-security-runas-user'];

type Identity = Pick<Connection, 'authorization' | 'headers'>;

/**
 * Opens the primary as the client whose query is being judged, so that the proxy sees the documents and the fields
 * that this client may see, and no others. Its own credentials are used for what describes the cluster.
 */
export class PrimaryConnections {
  private readonly byReader = new Map<string, { target: Target; until: number }>();
  private readonly salt = randomBytes(16);
  private load: Load = { requests: 0, bytes: 0, milliseconds: 0 };

  constructor(private readonly endpoint: Required<Endpoint>) {}

  /** `routing` is the `project_routing` of the client's query. */
  async for(request: Message, routing?: string): Promise<Cluster> {
    const present = OTHER_IDENTITY_HEADERS.filter((name) => headerOf(request, name) !== undefined);
    const headers = Object.fromEntries(present.map((name) => [name, headerOf(request, name) ?? '']));
    const identity = { authorization: headerOf(request, 'authorization'), headers };
    const own = await this.own();
    const { target, reader } = await this.open(identity);
    const version = target.version === 'unknown' ? (own?.target.version ?? 'unknown') : target.version;
    return new Cluster(this.metered({ ...target, version }, routing), 'primary', reader, own);
  }

  /** Undefined if the proxy has no credentials. */
  async own(): Promise<Cluster | undefined> {
    const { authorization } = this.endpoint.connection;
    if (authorization === undefined) return undefined;
    const { target, reader } = await this.open({ authorization, headers: {} });
    return new Cluster(this.metered(target), 'primary', reader);
  }

  /** What the primary was asked since the last call. */
  takeLoad(): Load {
    const { load } = this;
    this.load = { requests: 0, bytes: 0, milliseconds: 0 };
    return load;
  }

  private async open(identity: Identity): Promise<{ target: Target; reader: string }> {
    const isAnonymous = identity.authorization === undefined && Object.keys(identity.headers ?? {}).length === 0;
    const reader = isAnonymous ? '' : createHmac('sha256', this.salt).update(JSON.stringify(identity)).digest('hex');
    const { name, connection } = this.endpoint;
    let known = this.byReader.get(reader);
    this.byReader.delete(reader);
    if (!known || known.until <= Date.now()) {
      await known?.target.close();
      const target = await reach('primary', urlTarget({ ...connection, ...identity }, name));
      known = { target, until: Date.now() + MAX_AGE_MILLISECONDS };
    }
    this.byReader.set(reader, known);
    for (const [oldest, { target }] of this.byReader) {
      if (this.byReader.size <= MAX_USERS) break;
      this.byReader.delete(oldest);
      await target.close();
    }
    return { target: known.target, reader };
  }

  private metered(target: Target, routing?: string): Target {
    const request = async (given: RestRequest): Promise<RestResponse> => {
      const start = performance.now();
      this.load.requests++;
      const isRouted = routing !== undefined && given.path === '/_query';
      const body = isRouted
        ? `{"project_routing":${JSON.stringify(routing)},${String(given.body).slice(1)}`
        : given.body;
      const response = await sendPatiently(target, { ...given, body }).finally(
        () => (this.load.milliseconds += performance.now() - start),
      );
      this.load.bytes += response.body.length;
      return response;
    };
    return {
      ...target,
      request,
      query: async (query) =>
        answerOf(
          await request({
            method: 'POST',
            path: '/_query',
            body: stringifyJson(query),
          }),
        ),
    };
  }
}

/** The proxy only reads from the primary, so it may ask again if an idle connection was closed under a request. */
async function sendPatiently(target: Target, request: RestRequest): Promise<RestResponse> {
  try {
    return await target.request(request);
  } catch (error) {
    if (!(error as Error).message.endsWith('it closed the connection')) throw error;
    return target.request(request);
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
