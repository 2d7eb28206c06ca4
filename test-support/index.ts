export { describeWithBrowser } from './browser.ts';
export { runCli, spawnCli } from './cli.ts';
export { QUICK_JVM } from './node-source.ts';
export { describeWithPython } from './python.ts';
export { describeWithOwnNode, describeWithRealNode, startRealNode } from './real-node.ts';
export { temporaryFolder } from './temporary-folder.ts';
export { mangled } from './mangled.ts';
