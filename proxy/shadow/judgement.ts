import type { Comparison } from '../../compare/index.ts';
import type { Answer, QueryRequest } from '../../engine/index.ts';
import type { Basis } from '../../reports/index.ts';
import type { Cluster } from '../data/cluster.ts';
import type { IndexState } from '../data/state.ts';
import type { Observed } from '../decode/response.ts';
import type { Question } from '../questions/question.ts';
import type { Slice } from '../slices/scratch.ts';

export interface Case {
  readonly question: Question;
  readonly primary: Cluster;
  /** What the primary answered, and when. */
  readonly seen: Observed;
  readonly time: number;
}

export interface Judgement extends Comparison {
  readonly answers?: readonly [primary: Answer, shadow?: Answer];
  /** For a confirmed mismatch, the data behind both answers: the primary's whole indices, or a slice of them. */
  readonly indices?: readonly IndexState[];
  readonly slice?: Slice;
  /** With a slice: the request that the answers are to, which has its clock pinned. */
  readonly request?: QueryRequest;
  readonly basis?: Basis;
  readonly documents?: number;
  /** What the shadow took to answer. */
  readonly shadowMilliseconds?: number;
}

export interface Compared extends Comparison {
  readonly answers: readonly [primary: Answer, shadow: Answer];
}

export function isFinding({ verdict }: Comparison): boolean {
  return verdict === 'mismatch' || verdict === 'known';
}
