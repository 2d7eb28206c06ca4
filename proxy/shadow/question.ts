import { compareAnswers, type Comparison } from '../../compare/index.ts';
import { DIALECTS, parseQuery, type Answer, type QueryRequest } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Sources } from '../data/shadow-data.ts';

/** A request that both sides can answer. Each query language makes its own; the judge knows no other. */
export interface Question {
  readonly language: 'esql';
  readonly request: QueryRequest;
  readonly sources: Sources;
  /** Only the engine can be told the time. */
  ask(target: Target, time: number): Promise<Answer>;
  compare(answers: readonly [Answer, Answer], primary: Target, shadow: Target): Comparison;
}

export function esqlQuestion(request: QueryRequest): Question {
  return {
    language: 'esql',
    request,
    sources: sourcesOf(request),
    ask: async (target, time) =>
      target.engine?.answer(request, { determinacy: true, now: BigInt(time) }) ?? target.query(request),
    compare: (answers, primary, shadow) =>
      compareAnswers(...answers, {
        request,
        primaryVersion: primary.version,
        shadowVersion: shadow.version,
        replayOn: shadow.engine,
        engine: shadow.isStandIn ? (primary.isStandIn ? 'both' : 'shadow') : primary.isStandIn ? 'primary' : undefined,
      }),
  };
}

function sourcesOf({ query, params }: QueryRequest): Sources {
  try {
    const { commands } = parseQuery(query, { params, dialect: DIALECTS.at(-1) });
    if (commands.some(({ kind }) => kind === 'unsupported')) return sourcesByPattern(query);
    const patterns = commands.flatMap((command) => {
      if (command.kind === 'from') return command.indices;
      return command.kind === 'lookup join' ? [command.index.name] : [];
    });
    return { patterns, usesEnrich: commands.some(({ kind }) => kind === 'enrich') };
  } catch {
    return sourcesByPattern(query);
  }
}

const INDEX_LIST = /(?:(?:^|[(;]|\*\/)\s*(?:FROM|TS)|\bJOIN)\s+([^\s|,()]+(?:\s*,\s*[^\s|,()]+)*)/gim;

/** Two clusters may both accept what the engine's parser does not. */
function sourcesByPattern(query: string): Sources {
  const lists = [...query.matchAll(INDEX_LIST)].map(([, list]) => list.replaceAll('"', ''));
  return { patterns: lists.flatMap((list) => list.split(/\s*,\s*/)), usesEnrich: /\|\s*ENRICH\s/i.test(query) };
}
