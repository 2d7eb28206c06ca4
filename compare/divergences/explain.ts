import { placeOf, tryParseQuery, type Answer, type Engine, type QueryRequest } from '../../engine/index.ts';
import { placeOfWarning } from '../warnings.ts';
import type { Divergence, Misreading, Suspect } from './divergence.ts';
import { applyEdits, type Edit } from './edits.ts';
import { DIVERGENCES } from './known/index.ts';
import { sitesOf } from './sites.ts';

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

/** A query with more edits than this allows for may stay a mismatch, which is the safe side. */
const MAX_REPLAYS = 32;

/** The id of the known divergence that accounts for all that is wrong in the answer, or of the first of several. */
export function explain(accusation: Accusation): string | undefined {
  const { request, version, wrong, right, engine } = accusation;
  const isSound = right.ok ? !right.partial : right.status < 500;
  const commands = isSound ? tryParseQuery(request)?.commands : undefined;
  if (!commands) return undefined;
  const suspect = { commands, sites: sitesOf(commands) };
  const candidates = DIVERGENCES.filter((divergence) => affects(divergence, version));

  const error = wrong.ok ? wrong.shardFailure : wrong;
  if (error) return candidates.find((it) => 'explains' in it && it.explains(error, suspect, right))?.id;
  const misreadings = candidates.filter((it) => 'edits' in it);
  return engine && findMisreading(misreadings, suspect, engine, accusation);
}

function affects({ versions: [first, last] }: Divergence, version: string): boolean {
  const minor = (text: string): number => Number(text.split('.')[0]) * 1000 + Number(text.split('.')[1]);
  return minor(first) <= minor(version) && minor(version) <= minor(last);
}

function findMisreading(
  misreadings: readonly Misreading[],
  suspect: Suspect,
  engine: Engine,
  { request, wrong, agree }: Accusation,
): string | undefined {
  const owners = new Map(misreadings.flatMap((it) => it.edits(suspect).map((edit) => [edit, it.id] as const)));
  const replay = (edits: readonly Edit[]): Answer =>
    engine.answer(request, { determinacy: true, tree: applyEdits(suspect.commands, edits) });
  const proven = selectionsOf([...owners.keys()]).find((edits) =>
    agree(silenced(wrong, edits), silenced(replay(edits), edits)),
  );
  // If the query as it stands now agrees, the data has changed since the mismatch, and the edits prove nothing.
  return proven && !agree(wrong, replay([])) ? owners.get(proven[0]) : undefined;
}

/** The smallest first, and last of all the whole. */
function selectionsOf<T>(items: readonly T[]): (readonly T[])[] {
  const selections: number[][] = [[]];
  for (const chosen of selections) {
    for (let next = (chosen.at(-1) ?? -1) + 1; next < items.length && selections.length < MAX_REPLAYS; next++) {
      selections.push([...chosen, next]);
    }
  }
  if (selections.length === MAX_REPLAYS) selections.push([...items.keys()]);
  return selections.slice(1).map((chosen) => chosen.map((at) => items[at]));
}

function silenced(answer: Answer, edits: readonly Edit[]): Answer {
  if (!answer.ok) return answer;
  const places = edits.flatMap((edit) => ('node' in edit && edit.isSilent ? placeOf(edit.node.source) : []));
  return { ...answer, warnings: answer.warnings.filter((text) => !places.includes(placeOfWarning(text) ?? '')) };
}
