import fc from 'fast-check';
import { checkRules, type RuleFile, type Schema } from '../index.ts';

/** The text with a fault in it, and where that must be reported. */
type Planted = { readonly text: string; readonly offset: number } | undefined;
type Pick = <T>(items: readonly T[]) => T | undefined;

interface Use {
  readonly name: string;
  readonly type: string;
  readonly at: number;
}

interface Rule {
  readonly text: string;
  /** The query alone, at its offsets in the text, with its strings and comments blanked. */
  readonly code: string;
  readonly isEsql: boolean;
  readonly uses: readonly Use[];
}

const spliced = (text: string, at: number, length: number, put: string): string =>
  text.slice(0, at) + put + text.slice(at + length);

/** A new column may have any name. */
const isAssigned = (code: string, { at, name }: Use): boolean => /^`? *=[^=]/.test(code.slice(at + name.length));

const pipesOf = ({ code, isEsql }: Rule): number[] =>
  isEsql ? [...code.matchAll(/^ *\|/gm)].map(({ index }) => index) : [];

const FAULTS: Readonly<Record<string, (rule: Rule, pick: Pick) => Planted>> = {
  'a misspelt field'({ text, code, uses }, pick) {
    const use = pick(uses.filter((it) => !isAssigned(code, it)));
    const letter = use && pick([...use.name.matchAll(/[a-z]/g)]);
    if (!use || !letter) return undefined;
    const slip = pick(['', letter[0].repeat(2), letter[0] === 'q' ? 'z' : 'q']) ?? '';
    return { text: spliced(text, use.at + letter.index, 1, slip), offset: use.at };
  },
  'a wrong type'({ text, code, uses }, pick) {
    const valueAfter = ({ name, at }: Use) => /^( *(?:==|!=|[<>]=?) *)("_*"|\d+)/.exec(code.slice(at + name.length));
    const use = pick(uses.filter((it) => /^(keyword|long)$/.test(it.type) && valueAfter(it)));
    const value = use && valueAfter(use);
    if (!use || !value) return undefined;
    const at = use.at + use.name.length + value[1].length;
    return { text: spliced(text, at, value[2].length, use.type === 'long' ? '"many"' : '7'), offset: use.at };
  },
  'a function newer than the release'(rule, pick) {
    const at = pick(pipesOf(rule));
    const call = pick(['MV_CONTAINS("a", "b")', 'URL_ENCODE("a")', 'DAY_NAME(NOW())']);
    return at === undefined ? at : { text: spliced(rule.text, at, 0, `| EVAL planted = ${call}\n`), offset: at };
  },
  'a dropped column used later'(rule, pick) {
    const [first] = pipesOf(rule);
    const use = pick(rule.uses.filter((it) => it.at > first && rule.uses.find(({ name }) => name === it.name) === it));
    if (!use || isAssigned(rule.code, use)) return undefined;
    const drop = `| DROP ${use.name}\n`;
    return { text: spliced(rule.text, first, 0, drop), offset: use.at + drop.length };
  },
};

async function ruleOf(text: string, schemas: readonly Schema[]): Promise<Rule> {
  const parts = (await Promise.all(schemas.map(async (schema) => schema(undefined)))).flat();
  const { index = 0, 0: query = '' } = /(?<=^query = ''')[^]*?(?=''')/m.exec(text) ?? {};
  const blanked = query.replace(/"""[^]*?"""|"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, (found) =>
    found.startsWith('"') ? `"${'_'.repeat(found.length - 2)}"` : ' '.repeat(found.length),
  );
  const code = ' '.repeat(index) + blanked;
  // A field with `?` before it may be missing.
  const uses = [...code.matchAll(/(?<![\w.?@])\w+(\.\w+)+(?![\w.*])/g)].flatMap(({ 0: name, index: at }) => {
    const type = parts.find(({ fields, indices }) => !indices && fields.has(name))?.fields.get(name)?.type;
    return type ? { name, type, at } : [];
  });
  return { text, code, uses, isEsql: /^language = "esql"/m.test(text) };
}

export interface Trial {
  readonly fault: string;
  readonly file: string;
  readonly line: number;
  /** An error, or the warning of a misspelt field or a mismatched type, is on that line. */
  readonly isFound: boolean;
}

/** Plants each kind of fault `rounds` times in each TOML rule that 8.19 accepts. */
export async function plantFaults(
  files: readonly RuleFile[],
  schemas: readonly Schema[],
  seed: number,
  rounds: number,
): Promise<Trial[]> {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4999 });
  let drawn = 0;
  const pick: Pick = (items) => items.at(numbers[drawn++ % numbers.length] % items.length);
  const check = async (file: RuleFile) => (await checkRules([file], { schemas, dialects: ['8.19'] })).results;
  const trials: Trial[] = [];
  for (const { file, text } of files) {
    if ((await check({ file, text })).some(({ verdict }) => verdict !== 'match')) continue;
    const rule = await ruleOf(text, schemas);
    for (const [fault, plant] of Array.from({ length: rounds }, () => Object.entries(FAULTS)).flat()) {
      const planted = plant(rule, pick);
      if (!planted) continue;
      const line = planted.text.slice(0, planted.offset).split('\n').length;
      const [{ problems = [] }] = await check({ file, text: planted.text });
      const isFound = problems.some(
        (it) =>
          it.line === line && (it.severity === 'error' || ['misspelt-field', 'mismatched-type'].includes(it.name)),
      );
      trials.push({ fault, file, line, isFound });
    }
  }
  return trials;
}
