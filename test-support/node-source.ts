import { dockerHost } from '../targets/docker.ts';
import { jarsObstacle } from '../targets/jars/install.ts';
import { DEFAULT_VERSION } from '../targets/started-node.ts';

/** Jars come first: the expectations were recorded from them, and they start faster. */
export async function nodeSource(): Promise<'jars' | 'docker' | null> {
  if (jarsObstacle(DEFAULT_VERSION) === undefined) return 'jars';
  return (await dockerHost()) === undefined ? null : 'docker';
}

/** A test's node lives for a minute, which is too short for the optimising compiler to pay off. */
export const QUICK_JVM = { ESQL_PARITY_JAVA_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx1g' };
