import { isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments, visit, type Document } from 'yaml';
import { isJsonObject, JsonNumber, stringifyJson, type Json } from '../../engine/index.ts';
import { withLineFeeds } from '../../targets/index.ts';

/** `- kind: value` */
export interface Step {
  readonly kind: string;
  readonly value: Json;
  readonly line: number;
}

/** `setup`, `teardown`, a test, or the `requires` that begins a file of Elastic's client tests. */
export interface Section {
  readonly name: string;
  readonly line: number;
  readonly steps: readonly Step[];
  readonly fault?: { readonly line: number; readonly problem: string };
}

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?$/;

/** A fault spoils only the document that holds it. Timestamps stay strings, and numbers keep their digits. */
export function readSections(text: string): Section[] {
  const lineCounter = new LineCounter();
  const options = {
    lineCounter,
    intAsBigInt: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'error',
  } as const;
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  return parseAllDocuments(indentQuoted(withLineFeeds(text)), options).flatMap((document) =>
    sectionsOf(document, lineAt),
  );
}

/** Elastic's parser lets the later lines of a quoted value begin in the column of its key. YAML wants them further in. */
function indentQuoted(text: string): string {
  const quotedValue = /^( +)[\w.]+: +(?:"(?:[^"\\\n]|\\.|\n\1 *(?! ))*"|'(?:[^'\n]|''|\n\1 *(?! ))*') *$/gm;
  return text.replace(quotedValue, (value) => value.replaceAll('\n', '\n '));
}

function sectionsOf(document: Document, lineAt: (offset?: number) => number): Section[] {
  const lineOf = (node: unknown): number => lineAt(isNode(node) ? node.range?.[0] : undefined);
  const { contents, errors } = document;
  const pairs = isMap(contents) ? contents.items : [];
  const nameOf = (key: unknown): string => (isScalar(key) ? String(key.value) : '(unnamed)');
  const spoilt = (key: unknown, line: number, problem: string): Section => ({
    name: nameOf(key),
    line,
    steps: [],
    fault: { line, problem },
  });
  if (errors.length > 0) return [spoilt(pairs[0]?.key, lineAt(errors[0].pos[0]), errors[0].message)];
  if (contents === null || (isScalar(contents) && contents.value === null)) return [];
  if (!isMap(contents))
    return [spoilt(undefined, lineOf(contents), 'expected the name of a test, and its steps below')];
  keepDigits(document);

  return pairs.map(({ key, value }): Section => {
    const [name, line] = [nameOf(key), lineOf(key)];
    let json: Json;
    try {
      json = isNode(value) ? (value.toJS(document) as Json) : null;
      // An alias may lead back to its own anchor.
      stringifyJson(json);
    } catch (error) {
      return spoilt(key, line, `its aliases cannot be resolved: ${(error as Error).message}`);
    }
    if (name === 'requires' && isJsonObject(json)) return { name, line, steps: [{ kind: name, value: json, line }] };
    if (!Array.isArray(json)) return spoilt(key, line, 'expected a list of steps');
    const lines = json.map((_, at) => (isSeq(value) ? lineOf(value.items[at]) : line));
    const bad = json.findIndex((step) => !isJsonObject(step) || Object.keys(step).length !== 1);
    if (bad >= 0) return spoilt(key, lines[bad], 'a step has one key, such as do or match; check its indentation');
    const steps = json.map((step: Record<string, Json>, at): Step => {
      const [[kind, argument]] = Object.entries(step);
      return { kind, value: argument, line: lines[at] };
    });
    return { name, line, steps };
  });
}

function keepDigits(document: Document): void {
  visit(document, {
    Scalar(place, scalar) {
      const { value, source = '' } = scalar;
      if (place === 'key' || (typeof value !== 'number' && typeof value !== 'bigint')) return;
      if (JSON_NUMBER.test(source)) scalar.value = new JsonNumber(source);
      else if (typeof value === 'number' && !Number.isFinite(value)) scalar.value = String(value);
      else scalar.value = new JsonNumber(typeof value === 'number' ? value.toExponential() : String(value));
    },
  });
}
