import type { Answer, JsonObject, Row, Success } from '../../engine/index.ts';
import type { ErrorText } from '../latent-errors.ts';
import type { Edit } from './edits.ts';
import type { Suspect } from './sites.ts';

/** A query on the indices in `fixtures/indices.json`. A test runs it on a real node and on the engine. */
export interface Reproduction {
  readonly query: string;
  /** The request's. It is sent with the control too. */
  readonly filter?: JsonObject;
  /** The first release on which it fails, if later than that of the divergence. */
  readonly since?: string;
  /** The right rows, in any order, or the right status. */
  readonly right: readonly Row[] | 400;
  /** An equivalent query, to which Elasticsearch gives those rows. */
  readonly control?: string;
}

interface Description {
  readonly id: string;
  /** It is one way in which that other divergence shows. Results name the other; stored ones may name this. */
  readonly symptomOf?: string;
  /** What goes wrong, in a sentence or two of Markdown. */
  readonly summary: string;
  /** The first and the last minor release on which the reproductions were seen to fail. */
  readonly versions: readonly [first: string, last: string];
  /** A public report. Without one, the evidence is a reproduction's control, or a server error. */
  readonly report?: string;
  /** How to write the query so that Elasticsearch answers it rightly, in a sentence of Markdown. */
  readonly workaround?: string;
  /** The reproductions fail only on a node that runs on an older Java than the distribution bundles. */
  readonly needsOldJava?: boolean;
  readonly reproductions: readonly Reproduction[];
}

/**
 * Elasticsearch answers another query than it was asked. `edits` gives the ways in which it may misread this one, and
 * they explain a mismatch only if the engine, given the edited query, answers exactly as Elasticsearch did.
 */
export interface Misreading extends Description {
  edits(suspect: Suspect): Edit[];
}

/** Elasticsearch fails, as a whole or on a shard, and so gives no answer against which a fault could show. */
export interface Crash extends Description {
  explains(error: ErrorText, suspect: Suspect, right: Answer): boolean;
}

/** Elasticsearch has the right values, and writes them wrongly. They must agree once `corrected` has rewritten them. */
export interface Misprint extends Description {
  corrected(wrong: Success): Success;
}

/** A way in which Elasticsearch is known to be wrong. */
export type Divergence = Misreading | Crash | Misprint;
