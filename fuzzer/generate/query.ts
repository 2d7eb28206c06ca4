import { printQuery, type ast, type Engine } from '../../engine/index.ts';
import { command } from '../nodes.ts';
import type { Random } from '../random.ts';
import type { Setting } from '../world/generate-world.ts';
import { generateCommand, generateSource } from './commands.ts';
import { transplant, withMistake } from './mutations.ts';
import { columnsAfter, type Language, type Scope } from './scope.ts';

export interface QuerySource {
  readonly language: Language;
  readonly setting: Setting;
  /** Holds the setting's world, and says which columns each command leaves. */
  readonly engine: Engine;
  /** Queries to mutate. */
  readonly corpus: readonly ast.Query[];
}

const SHARE_OF_MISTAKES = 0.04;
const SHARE_OF_MUTATIONS = 0.5;
/** If all that the engine refuses were thrown away, it could refuse too much and never be found out. */
const SHARE_OF_REFUSALS_KEPT = 0.15;
const ATTEMPTS = 8;

export function generateQuery(random: Random, { language, setting, engine, corpus }: QuerySource): ast.Query {
  if (random.chance(0.001)) return { commands: [command({ kind: 'show info' })] };
  let scope: Scope = { random, language, setting, columns: [], earlier: [] };
  let isRefused = false;

  const append = (make: (scope: Scope) => ast.Command | undefined, keptIfRefused: number): void => {
    for (let attempt = 0; attempt < ATTEMPTS && !isRefused; attempt++) {
      const next = make(scope);
      if (!next) continue;
      const earlier = [...scope.earlier, next];
      const columns = columnsAfter(engine, earlier);
      isRefused = !columns && random.chance(keptIfRefused);
      if (columns || isRefused) return void (scope = { ...scope, earlier, columns: columns ?? [] });
    }
  };

  const model = corpus.length > 0 && random.chance(SHARE_OF_MUTATIONS) ? random.pick(corpus).commands : [];
  if (model.at(0)?.kind === 'row') append((it) => transplant(it, model[0]), 0);
  while (scope.earlier.length === 0) append(generateSource, SHARE_OF_REFUSALS_KEPT);
  for (const next of model.slice(1).filter(({ kind }) => language.commands.has(kind))) {
    append((it) => transplant(it, next), 0);
  }
  const count = model.length > 0 ? random.between(0, 2) : random.pick([1, 1, 2, 2, 2, 3, 3, 4, 5, 7]);
  for (let made = 0; made < count; made++) append(generateCommand, SHARE_OF_REFUSALS_KEPT);
  if (!isRefused && !random.chance(SHARE_OF_REFUSALS_KEPT)) {
    let { earlier } = scope;
    while (earlier.length > 1 && isRefusedLate(engine, earlier)) earlier = earlier.slice(0, -1);
    if (earlier !== scope.earlier) scope = { ...scope, earlier, columns: columnsAfter(engine, earlier) ?? [] };
  }
  if (random.chance(SHARE_OF_MISTAKES)) {
    append((it) => {
      const sound = generateCommand(it);
      return sound && withMistake(it, sound);
    }, 1);
  }
  return { commands: scope.earlier };
}

/** Some constant arguments are refused only when the query is about to run, which it does here on no documents. */
function isRefusedLate(engine: Engine, commands: readonly ast.Command[]): boolean {
  try {
    return !engine.answer({ query: printQuery({ commands }), filter: { ids: { values: ['none'] } } }).ok;
  } catch {
    // The oracles will report the crash.
    return false;
  }
}
