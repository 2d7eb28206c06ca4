import { isJsonObject, type Json } from '../../engine/index.ts';
import { countLineBreaks, FileError, streamTextFile, type ReadOptions } from '../../targets/index.ts';
import { BadLines, withAdviceToSkip } from './bad-lines.ts';
import type { Document } from './dataset.ts';
import { hasObjectPerLine } from './detect-format.ts';
import { parseJsonAt } from './json-file.ts';
import { MAX_DOCUMENT_LENGTH, soundLinesOf, type NumberedLine } from './lines.ts';

const ACTION_START = /^\{\s*"(index|create|update|delete)"\s*:\s*\{/;
const ACTION_MEMBERS = /^(_index|_id|_type|_?routing|pipeline|version|version_type|require_alias|dynamic_templates)$/;

export interface JsonDocument extends Document {
  readonly hasAction: boolean;
  /** The index that its action names. */
  readonly index?: string;
}

/** Reads NDJSON, the bulk format, a JSON array of objects, or objects that follow one another over many lines. */
export async function* readJsonDocuments(
  file: string,
  options: ReadOptions,
  badLines = new BadLines(),
): AsyncGenerator<JsonDocument[]> {
  const isByLine = badLines.areSkipped && (await hasObjectPerLine(file, options));
  let isBulk: boolean | undefined;
  let action: (Action & { line: number }) | undefined;
  for await (const objects of isByLine ? soundLinesOf(file, options, badLines) : objectsOf(file, options)) {
    const documents: JsonDocument[] = [];
    for (const object of objects) {
      const { line } = object;
      const text = isByLine ? object.text.trimStart() : object.text;
      if (isByLine && !isObject(object, file, badLines)) {
        action = undefined;
        continue;
      }
      isBulk ??= actionOf(object, file) !== undefined;
      if (!isBulk || action) {
        documents.push({ id: action?.id, index: action?.index, hasAction: isBulk, line, source: text });
        action = undefined;
        continue;
      }
      const next = actionOf(object, file);
      if (next?.kind !== 'index' && next?.kind !== 'create') {
        const problem = `expected an index or create action${next ? `, found ${next.kind}` : ''}`;
        badLines.meet(new FileError(file, line, problem));
        continue;
      }
      action = { ...next, line };
    }
    yield documents;
  }
  if (action) badLines.meet(new FileError(file, action.line, 'the file ends before the document of this action'));
}

function isObject({ line, text }: NumberedLine, file: string, badLines: BadLines): boolean {
  try {
    if (text.trimStart().startsWith('{')) return isJsonObject(parseJsonAt(text, file, line));
    throw new FileError(file, line, `expected a JSON object, found ${JSON.stringify(text.slice(0, 20))}`);
  } catch (error) {
    badLines.meet(error);
    return false;
  }
}

/** Where each line is an object, a fault is a line's own, and the user is told how to go on. */
export async function advised(error: unknown, options: ReadOptions): Promise<unknown> {
  const isOfLine = error instanceof FileError && error.line !== undefined && !error.problem.includes('--skip-bad');
  return isOfLine && (await hasObjectPerLine(error.file, options)) ? withAdviceToSkip(error) : error;
}

interface Action {
  readonly kind: string;
  readonly id?: string;
  readonly index?: string;
}

function actionOf({ line, text }: NumberedLine, file: string): Action | undefined {
  const kind = ACTION_START.exec(text)?.[1];
  if (kind === undefined) return undefined;
  const [body, ...others] = Object.values(parseJsonAt(text, file, line) as Record<string, Json>);
  if (others.length > 0 || !isJsonObject(body) || !Object.keys(body).every((key) => ACTION_MEMBERS.test(key))) {
    return undefined;
  }
  const [id, index] = [body._id, body._index].map((value) =>
    value === undefined || value === null ? undefined : String(value),
  );
  return { kind, id, index };
}

/** Cuts out the outermost objects by their braces alone. Whoever takes the documents checks the rest. */
async function* objectsOf(file: string, options: ReadOptions): AsyncGenerator<NumberedLine[]> {
  const token = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[{}"]/g;
  let [text, line, scanned, depth, arrays] = ['', 1, 0, 0, 0];
  const fault = (at: number, problem: string): FileError =>
    new FileError(file, line + countLineBreaks(text.slice(0, at)), problem);

  /** Drops what stands between two objects. */
  function skipGap(): void {
    const [gap] = /^[\s,[\]]*/.exec(text) ?? [''];
    if (gap.length < text.length && text[gap.length] !== '{') {
      throw fault(
        gap.length,
        `expected a JSON object, found ${JSON.stringify(text.slice(gap.length, gap.length + 20))}`,
      );
    }
    for (const character of gap) arrays += Number(character === '[') - Number(character === ']');
    line += gap.includes('\n') ? countLineBreaks(gap) : 0;
    text = text.slice(gap.length);
  }

  /** Where the current object ends, if that has been read. */
  function findEnd(): number | undefined {
    token.lastIndex = scanned;
    for (let match = token.exec(text); match; match = token.exec(text)) {
      if (match[0] === '"') {
        if (text.includes('\n', match.index)) throw fault(match.index, 'a string is not closed');
        scanned = match.index;
        return undefined;
      }
      if (match[0] === '{') depth++;
      else if (match[0] === '}' && --depth === 0) return token.lastIndex;
    }
    scanned = text.length;
    return undefined;
  }

  for await (const chunk of streamTextFile(file, options)) {
    text += chunk;
    const objects: NumberedLine[] = [];
    for (;;) {
      if (depth === 0) skipGap();
      const end = findEnd();
      if (end === undefined) break;
      const object = text.slice(0, end);
      const lineBreaks = countLineBreaks(object);
      if (lineBreaks > 0) parseJsonAt(object, file, line);
      objects.push({ line, text: lineBreaks > 0 ? object.replace(/\s*[\r\n]\s*/g, '') : object });
      [text, line, scanned] = [text.slice(end), line + lineBreaks, 0];
    }
    if (text.length > MAX_DOCUMENT_LENGTH) throw fault(0, 'the object is not closed within 100 MB');
    yield objects;
  }
  if (depth > 0) throw fault(0, 'the object is not closed');
  if (arrays !== 0) throw fault(0, arrays > 0 ? 'the array is not closed' : 'a ] closes no array');
}
