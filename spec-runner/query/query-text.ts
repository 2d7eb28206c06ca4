import { buffer } from 'node:stream/consumers';
import { splitQueries } from '../../engine/index.ts';
import { decodeText, readTextFile, withLineFeeds } from '../../targets/index.ts';

/** The argument itself, or the one query in an .esql file or, for `-`, on standard input. */
export async function queryText(argument: string): Promise<string> {
  const isFile = /\.esql$/i.test(argument) && !/^\s*(from|row)\s/i.test(argument);
  if (!isFile && argument !== '-') return argument;
  const name = isFile ? argument : 'standard input';
  const queries = splitQueries(
    withLineFeeds(isFile ? readTextFile(name) : decodeText(name, await buffer(process.stdin))),
  );
  if (queries.length !== 1)
    throw new Error(`${name} has ${queries.length} queries; query takes one, and diff any number`);
  return queries[0].query;
}
