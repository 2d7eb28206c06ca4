import type { JsonObject } from '../../engine/index.ts';
import type { FileOptions, Source } from './file-options.ts';
import { soundLinesOf } from './lines.ts';
import { fieldsOf } from './mappings.ts';

/** One document for each line, in `message`. As `text` it may have any length, and full-text functions can search it. */
export function openLog(file: string, mappings: JsonObject, { encoding, badLines, log }: FileOptions): Source {
  let mayBeEmpty = true;
  return {
    types: new Map(fieldsOf(mappings).has('message') ? [] : [['message', 'text']]),
    async *documents(onProgress) {
      for await (const lines of soundLinesOf(file, { encoding, onProgress }, badLines)) {
        mayBeEmpty &&= lines.length === 0;
        yield lines.map(({ line, text }) => ({ line, source: JSON.stringify({ message: text }) }));
      }
      if (mayBeEmpty) log?.(`${file}: there are no lines to load`);
      mayBeEmpty = false;
    },
  };
}
