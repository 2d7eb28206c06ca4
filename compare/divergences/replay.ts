import { isDeepStrictEqual } from 'node:util';
import {
  descendantsOf,
  expressionsOf,
  placeOf,
  type Answer,
  type ast,
  type Engine,
  type QueryRequest,
  type Success,
} from '../../engine/index.ts';
import { placeOfWarning } from '../warnings.ts';
import { applyEdits, type Edit } from './edits.ts';
import { hasStrangeWarning, keepsTypes, lettingOff, noFreerThan } from './prediction.ts';

interface Trial {
  readonly request: QueryRequest;
  readonly wrong: Success;
  readonly engine: Engine;
  readonly agree: (a: Answer, b: Answer) => boolean;
}

/** A query with more edits than this allows for may stay a mismatch, which is the safe side. */
const MAX_REPLAYS = 64;

/** The first of some edits that together make the engine give the wrong answer. */
export function proveMisreading<T extends Edit>(
  edits: readonly T[],
  commands: readonly ast.Command[],
  { request, wrong, engine, agree }: Trial,
): T | undefined {
  if (edits.length === 0) return undefined;
  // What the query fails on, Elasticsearch may never have come to in the query that it took it for.
  const forgives = !engine.answer(request).ok;
  const replay = (chosen: readonly Edit[]): Answer => {
    const { filter } = chosen.find((edit) => 'filter' in edit) ?? request;
    return engine.answer({ ...request, filter }, { determinacy: true, forgives, tree: applyEdits(commands, chosen) });
  };
  const right = replay([]);
  // If the query as it stands now agrees, the data has changed since the mismatch, and the edits prove nothing.
  if (agree(wrong, right)) return undefined;
  const proves = (chosen: readonly Edit[], edited = replay(chosen)): boolean => {
    const arbitrary = chosen.flatMap((edit) => ('node' in edit && edit.isArbitrary ? edit.node : []));
    if (!edited.ok || !keepsTypes(chosen, edited, right) || hasStrangeWarning(wrong, chosen, edited, right))
      return false;
    if (chosen.length === 1 && arbitrary.some((node) => choosesRows(node, commands)))
      return isDeepStrictEqual(edited.columns, wrong.columns);
    const predicted = noFreerThan(edited, right);
    // What the other edits change is still predicted.
    const others = chosen.filter((edit) => !('node' in edit && edit.isArbitrary));
    const candidate =
      arbitrary.length > 0 ? lettingOff(predicted, others.length > 0 ? replay(others) : right, wrong) : predicted;
    return candidate !== undefined && agree(silenced(wrong, chosen), silenced(candidate, chosen));
  };

  const [telling, idle]: T[][] = [[], []];
  for (const edit of edits.slice(0, MAX_REPLAYS)) {
    const edited = replay([edit]);
    // An edit is offered without regard to types, and so may not apply.
    if (!edited.ok && edited.type === 'verification_exception') continue;
    const changesNothing = isSame(edited, right);
    if (!changesNothing && proves([edit], edited)) return edit;
    (changesNothing ? idle : telling).push(edit);
  }
  // An edit that changes nothing by itself may do so after another.
  const withIdle = combinationsOf([...telling, ...idle]).filter(
    (chosen) => chosen.some((it) => telling.includes(it)) && chosen.some((it) => idle.includes(it)),
  );
  const combinations = [...combinationsOf(telling), ...withIdle];
  return combinations.find((chosen) => proves(chosen) && !isSame(replay(chosen), right))?.[0];
}

function choosesRows(node: ast.Expression, commands: readonly ast.Command[]): boolean {
  const keysOf = (command: ast.Command): readonly ast.Expression[] => {
    if (command.kind === 'stats') return command.by.map(({ value }) => value);
    return command.kind === 'where' || command.kind === 'sort' ? expressionsOf(command) : [];
  };
  return commands.flatMap(keysOf).some((key) => descendantsOf(key).includes(node));
}

function isSame(a: Answer, b: Answer): boolean {
  // An edit may leave the rows as they are and yet free their order. It cannot prove anything by freeing a warning.
  const essence = (it: Answer): unknown => (it.ok ? { ...it, determinacy: it.determinacy?.rows } : it);
  return isDeepStrictEqual(essence(a), essence(b));
}

/** Of two and more items, the smallest first, and last of all the whole. */
function combinationsOf<T>(items: readonly T[]): (readonly T[])[] {
  const selections: number[][] = [[]];
  for (const chosen of selections) {
    for (let next = (chosen.at(-1) ?? -1) + 1; next < items.length && selections.length < MAX_REPLAYS; next++) {
      selections.push([...chosen, next]);
    }
  }
  if (selections.length === MAX_REPLAYS) selections.push([...items.keys()]);
  return selections.filter(({ length }) => length > 1).map((chosen) => chosen.map((at) => items[at]));
}

function silenced(answer: Answer, edits: readonly Edit[]): Answer {
  if (!answer.ok) return answer;
  const nodes = edits.flatMap((edit) => ('node' in edit && edit.isSilent ? descendantsOf(edit.node) : []));
  const places = nodes.map(({ source }) => placeOf(source));
  return { ...answer, warnings: answer.warnings.filter((text) => !places.includes(placeOfWarning(text) ?? '')) };
}
