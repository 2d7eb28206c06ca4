import {
  isJsonObject,
  JsonSyntaxError,
  parseJsonKeepingNumbers,
  type Json,
  type JsonObject,
} from '../../engine/index.ts';
import { countLineBreaks, FileError, readTextFile } from '../../targets/index.ts';

/** Parses text that begins at a line of a file. Throws a FileError. */
export function parseJsonAt(text: string, file: string, line = 1): Json {
  try {
    return parseJsonKeepingNumbers(text);
  } catch (error) {
    const { offset, problem } = error instanceof JsonSyntaxError ? error : { offset: 0, problem: String(error) };
    throw new FileError(file, line + countLineBreaks(text.slice(0, offset)), `not JSON: ${problem}`);
  }
}

export function readJsonObject(file: string): JsonObject {
  const json = parseJsonAt(readTextFile(file), file);
  if (!isJsonObject(json)) throw new FileError(file, undefined, 'expected a JSON object');
  return json;
}
