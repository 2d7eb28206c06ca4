export { createCluster, DEFAULT_LIMITS, queryOptionsOf, type Cluster, type Limits } from './cluster.ts';
export { dispatch } from './dispatch.ts';
export * from './message.ts';
export { listen, type ListenOptions, type RunningServer } from './http-server.ts';
export type { Stub, StubReply, StubRequest } from './stubs.ts';
export { checkedRequest } from './query/request.ts';
