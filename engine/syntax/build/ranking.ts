// FUSE and MMR: the commands that merge and thin out ranked rows.
import { parsingError } from '../../common/index.ts';
import type * as ast from '../ast.ts';
import type * as tree from '../read/tree.ts';
import { buildCommandOptions } from './command-options.ts';
import type { Context } from './context.ts';
import { buildExpression } from './expressions.ts';
import { buildName, identifierOf } from './names.ts';

export function buildFuse({ source, method: token, clauses }: tree.Fuse, context: Context): ast.Fuse {
  const method = token ? identifierOf(token, context).toLowerCase() : 'rrf';
  if (method !== 'rrf' && method !== 'linear')
    throw parsingError(source, `Fuse type ${method.toUpperCase()} is not supported`);
  const given = new Map<string, tree.Fuse['clauses'][number]>();
  for (const clause of clauses) {
    const word = clause.word ? `${clause.word.text.toUpperCase()} BY` : 'WITH';
    if (!/^(KEY|WITH)/.test(word) && (!/^(SCORE|GROUP) /.test(word) || clause.names?.length !== 1))
      throw parsingError(clause.source, `FUSE has no clause [${clause.source.text}]`);
    if (given.has(word)) throw parsingError(clause.source, `Only one ${word} can be specified`);
    given.set(word, clause);
  }
  const names = (word: string, ...defaults: string[]): ast.Name[] =>
    given.get(word)?.names?.map((name) => buildName(name, context)) ??
    defaults.map((name) => ({ kind: 'name', source, name }));
  const [[score], [group], keys] = [
    names('SCORE BY', '_score'),
    names('GROUP BY', '_fork'),
    names('KEY BY', '_id', '_index'),
  ];
  return {
    kind: 'fuse',
    source,
    method,
    score,
    group,
    keys,
    options: buildCommandOptions(given.get('WITH')?.map, context),
  };
}

export function buildMmr({ source, query, field, value, map }: tree.Mmr, context: Context): ast.Mmr {
  const limit = buildExpression(value, context);
  const count = limit.kind === 'literal' && limit.type === 'integer' ? Number(limit.value) : 0;
  if (!(count > 0)) throw parsingError(source, 'MMR limit must be a positive integer');
  return {
    kind: 'mmr',
    source,
    query: query ? buildExpression(query, context) : undefined,
    field: buildName(field, context),
    count,
    options: buildCommandOptions(map, context),
  };
}
