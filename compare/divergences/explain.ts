import { tryParseQuery, type Answer, type Engine, type QueryRequest } from '../../engine/index.ts';
import type { Divergence } from './divergence.ts';
import { DIVERGENCES } from './known/index.ts';
import { proveMisreading } from './replay.ts';
import { suspectOf } from './sites.ts';

/** A mismatch, seen as a fault of the Elasticsearch on one side. */
export interface Accusation {
  readonly request: QueryRequest;
  readonly version: string;
  readonly wrong: Answer;
  readonly right: Answer;
  /** Holds the same data. Without it, only crashes are explained. */
  readonly engine?: Engine;
  readonly agree: (a: Answer, b: Answer) => boolean;
}

/** The id of the known divergence that accounts for all that is wrong in the answer, or of the first of several. */
export function explain(accusation: Accusation): string | undefined {
  const { request, version, wrong, right, engine, agree } = accusation;
  const isSound = right.ok ? !right.partial : right.status < 500;
  const commands = isSound ? tryParseQuery(request)?.commands : undefined;
  if (!commands) return undefined;
  const suspect = suspectOf(commands, engine?.catalog);
  const candidates = DIVERGENCES.filter((divergence) => affects(divergence, version));

  const error = wrong.ok ? wrong.shardFailure : wrong;
  const crash = error && candidates.find((it) => 'explains' in it && it.explains(error, suspect, right));
  if (crash || !wrong.ok || wrong.partial) return crash?.id;
  // `agree` may ask less than the comparison did, and then shows nothing.
  if (agree(wrong, right)) return undefined;
  const misprint = candidates.find((it) => 'corrected' in it && agree(it.corrected(wrong), right));
  if (misprint || !engine) return misprint?.id;
  const edits = candidates.flatMap((it) =>
    'edits' in it ? it.edits(suspect).map((edit) => ({ ...edit, id: it.id })) : [],
  );
  return proveMisreading(edits, commands, { request, wrong, engine, agree })?.id;
}

function affects({ versions: [first, last] }: Divergence, version: string): boolean {
  const minor = (text: string): number => Number(text.split('.')[0]) * 1000 + Number(text.split('.')[1]);
  return minor(first) <= minor(version) && minor(version) <= minor(last);
}
