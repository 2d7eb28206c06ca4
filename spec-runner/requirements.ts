import { skipped, type Comparison } from '../compare/index.ts';
import { dialectOfVersion, Engine, NEWEST_RELEASE } from '../engine/index.ts';
import { engineTarget, failureOf, jsonBodyOf, type Target } from '../targets/index.ts';

/** Both bounds are included. A missing one is open. */
export interface VersionRange {
  readonly low?: string;
  readonly high?: string;
}

/** What a target must be for a test to run on it. */
export interface Requirements {
  readonly capabilities: readonly string[];
  /** For a test of how older releases behave. */
  readonly missingCapabilities?: readonly string[];
  readonly skippedVersions: readonly VersionRange[];
  readonly reason?: string;
}

export const NO_REQUIREMENTS: Requirements = { capabilities: [], skippedVersions: [] };

/** A capability of our own, which only the node that is assembled from jars lacks. */
export const FULL_DISTRIBUTION = 'full_distribution';

/** Another of our own, for a test of the right answer where Elasticsearch gives a wrong one. */
const REFERENCE_ENGINE = 'reference_engine';

const BEFORE_CAPABILITIES: VersionRange = { high: '8.14.99' };
const SERVERLESS_REFUSAL = 410;

/** `8.1.0-8.2.0`, `-8.13.99`, `8.14.0 - ` or `all`; several are separated by commas. */
export function readVersionRanges(text: string): VersionRange[] {
  if (text.trim() === 'all') return [{}];
  return text.split(',').map((range) => {
    const bounds = /^\s*(\d+(?:\.\d+)*)?\s*-\s*(\d+(?:\.\d+)*)?\s*$/.exec(range);
    if (!bounds) throw new Error(`"${range.trim()}" is not a range of versions such as 8.12.0-8.13.99`);
    return { low: bounds[1], high: bounds[2] };
  });
}

export function isInRange(version: string, { low, high }: VersionRange): boolean {
  const order = (bound: string): number => version.split('-')[0].localeCompare(bound, 'en', { numeric: true });
  return (low === undefined || order(low) >= 0) && (high === undefined || order(high) <= 0);
}

export function lacking(reason: string): Comparison {
  return { verdict: 'unsupported', differences: [], reason };
}

/** Asks a target what it can do, each thing once. */
export class Capabilities {
  /** Set once the target has refused to tell. It says what was assumed instead. */
  refusal?: string;
  private readonly known = new Map<string, Promise<boolean>>();

  constructor(private readonly target: Target) {}

  has(capability: string, method = 'POST', path = '/_query', parameters = ''): Promise<boolean> {
    if (capability === REFERENCE_ENGINE) return Promise.resolve(this.target.isStandIn === true);
    const search = new URLSearchParams({
      method,
      path,
      ...(capability && { capabilities: capability }),
      ...(parameters && { parameters }),
    }).toString();
    const answer = this.known.get(search) ?? (capability === FULL_DISTRIBUTION ? this.hasEnrich() : this.ask(search));
    this.known.set(search, answer);
    return answer;
  }

  /** Why a test cannot run on the target, if it cannot. */
  async obstacleTo(requirements: Requirements): Promise<Comparison | undefined> {
    const { capabilities, missingCapabilities = [], skippedVersions, reason } = requirements;
    const { name, version } = this.target;
    if (skippedVersions.some((range) => isInRange(version, range))) {
      return skipped(`not for version ${version}${reason ? `: ${reason}` : ''}`);
    }
    for (const capability of capabilities) {
      if (await this.has(capability)) continue;
      return lacking(
        `${name} ${this.refusal ? 'refuses /_capabilities, and is taken to lack' : 'lacks'} the capability ${capability}`,
      );
    }
    for (const capability of missingCapabilities) {
      if (await this.has(capability)) return skipped(`only for a target without the capability ${capability}`);
    }
    return undefined;
  }

  private async ask(search: string): Promise<boolean> {
    const request = { method: 'GET', path: `/_capabilities?${search}` };
    const response = await this.target.request(request);
    const supported = jsonBodyOf(response)?.supported;
    if (response.status === 200 && typeof supported === 'boolean') return supported;
    const { name, version } = this.target;
    if (isInRange(version, BEFORE_CAPABILITIES) && response.status !== SERVERLESS_REFUSAL) return false;
    // Serverless runs the newest code, under the version 8.11.0.
    const dialect = response.status === SERVERLESS_REFUSAL ? NEWEST_RELEASE : dialectOfVersion(version);
    this.refusal ??=
      `${name} refuses /_capabilities (status ${response.status}), so it is taken to have those of ${dialect}. ` +
      'Tests that need any other were not run.';
    return jsonBodyOf(await engineTarget(new Engine({ dialect })).request(request))?.supported === true;
  }

  private async hasEnrich(): Promise<boolean> {
    if (this.target.isStandIn) return true;
    const response = await this.target.request({ method: 'GET', path: '/_enrich/policy/esql-parity' });
    return response.status === 200 || !isMissingApi(failureOf(response));
  }
}

/** Whether an error says that the target has no such route. */
export function isMissingApi({ status, reason }: { status: number; reason: string }): boolean {
  return status === 501 || status === 405 || reason.startsWith('no handler found for uri');
}
