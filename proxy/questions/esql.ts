import { compareAnswers } from '../../compare/index.ts';
import { NEWEST_RELEASE, parseQuery, type QueryRequest } from '../../engine/index.ts';
import type { Sources } from '../data/shadow-data.ts';
import { readResponse } from '../decode/response.ts';
import type { Question } from './question.ts';

export function esqlQuestion(request: QueryRequest): Question {
  return {
    request,
    sources: sourcesOf(request),
    read: readResponse,
    ask: async (target, time) =>
      target.engine?.answer(request, { determinacy: true, now: BigInt(time) }) ?? target.query(request),
    compare: (answers, options) => compareAnswers(...answers, { ...options, request }),
  };
}

function sourcesOf({ query, params }: QueryRequest): Sources {
  try {
    const { commands } = parseQuery(query, { params, dialect: NEWEST_RELEASE });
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
