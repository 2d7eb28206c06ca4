import { tryParseQuery, type Answer, type Engine, type QueryRequest } from '../../engine/index.ts';
import type { Divergence } from './divergence.ts';
import { applyEdits } from './edits.ts';
import { DIVERGENCES } from './known/index.ts';
import { proveMisreading } from './replay.ts';
import { suspectOf, type Suspect } from './sites.ts';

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
  const { request, right, engine } = accusation;
  const isSound = right.ok ? !right.partial : right.status < 500;
  const commands = isSound ? tryParseQuery(request)?.commands : undefined;
  if (!commands) return undefined;
  const suspect = suspectOf(commands, engine, request.filter);
  // Elasticsearch reduces a CASE of constant conditions first, and may then go wrong on what is left.
  const reductions = suspect.sites.flatMap(({ node }) => {
    const becomes = suspect.constants.chosenBy(node);
    return becomes ? { node, becomes } : [];
  });
  const id = explainAs(suspect, accusation);
  if (id !== undefined || reductions.length === 0) return id;
  return explainAs(suspectOf(applyEdits(commands, reductions).commands, engine, request.filter), accusation);
}

function explainAs(
  suspect: Suspect,
  { request, version, wrong, right, engine, agree }: Accusation,
): string | undefined {
  const candidates = DIVERGENCES.filter((divergence) => affects(divergence, version));

  const error = wrong.ok ? wrong.shardFailure : wrong;
  const crash = error && candidates.find((it) => 'explains' in it && it.explains(error, suspect, right));
  if (crash || !wrong.ok || wrong.partial) return crash && idOf(crash);
  // `agree` may ask less than the comparison did, and then shows nothing.
  if (agree(wrong, right)) return undefined;
  const misprint = candidates.find((it) => 'corrected' in it && agree(it.corrected(wrong), right));
  if (misprint || !engine) return misprint && idOf(misprint);
  const edits = candidates.flatMap((it) =>
    'edits' in it ? it.edits(suspect).map((edit) => ({ ...edit, id: idOf(it) })) : [],
  );
  return proveMisreading(edits, suspect.commands, { request, wrong, engine, agree })?.id;
}

function idOf({ id, symptomOf }: Divergence): string {
  return symptomOf ?? id;
}

export function affects({ versions: [first, last] }: Divergence, version: string): boolean {
  const minor = (text: string): number => Number(text.split('.')[0]) * 1000 + Number(text.split('.')[1]);
  return minor(first) <= minor(version) && minor(version) <= minor(last);
}
