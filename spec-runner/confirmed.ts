import { Engine, type Dialect } from '../engine/index.ts';
import { engineTarget } from '../targets/index.ts';
import { Capabilities, FULL_DISTRIBUTION, type Requirements } from './requirements.ts';

/** The project's tests hold its own suite to real nodes of these releases, which are assembled from jars. */
const CHECKED_RELEASES: readonly Dialect[] = ['8.19', '8.16'];

let nodes: Capabilities[] | undefined;

/** Whether one of those nodes runs a test of the project's own suite. */
export async function meetsRealNode(requirements: Requirements): Promise<boolean> {
  if (requirements.capabilities.includes(FULL_DISTRIBUTION)) return false;
  nodes ??= CHECKED_RELEASES.map(
    (dialect) => new Capabilities({ ...engineTarget(new Engine({ dialect })), isStandIn: false }),
  );
  for (const node of nodes) if (!(await node.obstacleTo(requirements))) return true;
  return false;
}
