import { compareAnswers } from '../../compare/index.ts';
import { tryParseQuery, type QueryRequest } from '../../engine/index.ts';
import type { Sources } from '../data/shadow-data.ts';
import { readResponse } from '../decode/response.ts';
import type { Question } from './question.ts';

export function esqlQuestion(request: QueryRequest): Question {
  return {
    language: 'esql',
    request,
    sources: sourcesOf(request),
    with: esqlQuestion,
    read: readResponse,
    ask: async (target, time) =>
      target.engine?.answer(request, { determinacy: true, now: BigInt(time) }) ?? target.query(request),
    compare: (answers, options) => compareAnswers(...answers, { ...options, request }),
  };
}

function sourcesOf(request: QueryRequest): Sources {
  const commands = tryParseQuery(request)?.commands.flatMap((it) => (it.kind === 'fork' ? it.branches.flat() : [it]));
  // A request's filter does not narrow a subquery as it does the outermost FROM.
  const hasSubquery = /\(\s*(FROM|TS)\s/i.test(request.query);
  if (!commands || hasSubquery || commands.some(({ kind }) => kind === 'unsupported')) {
    return sourcesByPattern(request.query, hasSubquery);
  }
  const read = commands.flatMap((command) => (command.kind === 'from' ? command.indices : []));
  const lookups = commands.flatMap((command) => (command.kind === 'lookup join' ? command.index.name : []));
  const policies = commands.flatMap((command) => (command.kind === 'enrich' ? command.policy.name : []));
  return { patterns: [...read, ...lookups], lookups, policies, isNarrowable: read.length > 0 || policies.length > 0 };
}

const NAMES = /\s+([^\s|,()]+(?:\s*,\s*[^\s|,()]+)*)/.source;

/** Two clusters may both accept what the engine's parser does not. */
function sourcesByPattern(query: string, hasSubquery: boolean): Sources {
  const namesAfter = (start: RegExp): string[] =>
    [...query.matchAll(new RegExp(start.source + NAMES, 'gim'))].flatMap(([, list]) =>
      list.replaceAll('"', '').split(/\s*,\s*/),
    );
  const [read, lookups] = [namesAfter(/(?:^|[(;]|\*\/)\s*(?:FROM|TS)/), namesAfter(/\bJOIN/)];
  const policies = namesAfter(/\|\s*ENRICH/).map((name) => name.replace(/^_\w+:/, ''));
  return { patterns: [...read, ...lookups], lookups, policies, isNarrowable: read.length > 0 && !hasSubquery };
}
