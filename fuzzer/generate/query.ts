import type { ast, Engine } from '../../engine/index.ts';
import { command } from '../nodes.ts';
import { PARAMETER_STYLES, type Probe } from '../probe.ts';
import type { Random } from '../random.ts';
import type { Setting } from '../world/generate-world.ts';
import { generateCommand, generateSource } from './commands.ts';
import { generateFilter } from './filter.ts';
import { transplant, withMistake } from './mutations.ts';
import { generateSettings } from './nine.ts';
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
const SHARE_WITH_FILTER = 0.1;
const SHARE_WITH_PARAMS = 0.1;
const ATTEMPTS = 8;

/** A command that the engine refuses is kept, and ends the query: else it could refuse too much and never be found out. */
export function generateQuery(random: Random, { language, setting, engine, corpus }: QuerySource): Probe {
  if (random.chance(0.001)) return { commands: [command({ kind: 'show info' })] };
  let scope: Scope = { random, language, setting, columns: [], earlier: [] };
  let isRefused = false;

  const append = (make: (scope: Scope) => ast.Command | undefined, isKeptIfRefused = true): void => {
    for (let attempt = 0; attempt < ATTEMPTS && !isRefused; attempt++) {
      const next = make(scope);
      if (!next) continue;
      const earlier = [...scope.earlier, next];
      const columns = columnsAfter(engine, earlier);
      isRefused = !columns && isKeptIfRefused;
      if (columns || isRefused) return void (scope = { ...scope, earlier, columns: columns ?? [] });
    }
  };

  const model = corpus.length > 0 && random.chance(SHARE_OF_MUTATIONS) ? random.pick(corpus).commands : [];
  if (model.at(0)?.kind === 'row') append((it) => transplant(it, model[0]), false);
  while (scope.earlier.length === 0) append(generateSource);
  for (const next of model.slice(1).filter(({ kind }) => language.commands.has(kind))) {
    append((it) => transplant(it, next), false);
  }
  const count = model.length > 0 ? random.between(0, 2) : random.pick([1, 1, 2, 2, 2, 3, 3, 4, 5, 7]);
  for (let made = 0; made < count; made++) append(generateCommand);
  if (random.chance(SHARE_OF_MISTAKES)) {
    append((it) => {
      const sound = generateCommand(it);
      return sound && withMistake(it, sound);
    });
  }
  const hasFilter = scope.earlier[0].kind === 'from' && random.chance(SHARE_WITH_FILTER);
  return {
    settings: generateSettings(scope),
    commands: scope.earlier,
    filter: hasFilter ? generateFilter(random, setting) : undefined,
    parameters: random.chance(SHARE_WITH_PARAMS) ? random.pick(PARAMETER_STYLES) : undefined,
  };
}
