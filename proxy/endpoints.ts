import { connectionOf, openTarget, type TargetOptions } from '../targets/index.ts';
import type { Endpoint } from './shadow/protocol.ts';

/** Takes what undoes a step of the start. */
export type Defer = (undo: () => Promise<void> | void) => void;

/** Starts a node if the name asks for one. A URL is not tried yet, so the proxy may start before its cluster. */
export async function openEndpoint(name: string, options: TargetOptions, defer: Defer): Promise<Endpoint> {
  const connection = await connectionOf(name, options);
  // A URL may have a password in it.
  if (connection) return { name: /^https?:/i.test(name) ? connection.url : name, kind: 'url', connection };
  const target = await openTarget(name, options);
  defer(() => target.close());
  return { name, kind: target.kind, connection: target.connection };
}
