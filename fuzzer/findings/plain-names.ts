import type { Finding } from './findings.ts';

const PLAIN_PREFIX = 'esql-repro';

/** The finding with `esql-repro-t1` for an index such as `fuzz-601-37-t1`. The places in its messages move along. */
export function withPlainNames(finding: Finding): Finding {
  const { world, query } = finding;
  const prefix = /^(fuzz-[a-z\d]+-\d+|shrink-[a-f\d]{8})(?=-)/.exec(world.indices[0]?.name ?? '')?.[0];
  // An answer that is computed from the name of an index would change with it.
  if (prefix === undefined || /\b_index\b/.test(query)) return finding;
  const rename = (text: string): string => text.replaceAll(prefix, PLAIN_PREFIX);
  const moved = (text: string, asked: string): string =>
    text.replace(/(?<=\b[Ll]ine )(\d+):(\d+)/g, (place, line: string, column: string) => {
      const before = [...(asked.split('\n')[Number(line) - 1] ?? '')].slice(0, Number(column) - 1).join('');
      return before === '' ? place : `${line}:${Number(column) + rename(before).length - before.length}`;
    });
  function renamed<T>(value: T, asked?: string): T {
    if (typeof value === 'string') return rename(asked === undefined ? value : moved(value, asked)) as T;
    if (Array.isArray(value)) return value.map((item: unknown) => renamed(item, asked)) as T;
    if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, renamed(it, asked)])) as T;
  }
  const { answers, contradiction: other, background } = finding;
  return {
    ...renamed({ ...finding, answers: undefined, contradiction: undefined }),
    answers: renamed(answers, query),
    background: renamed(background, query),
    contradiction: other && {
      ...other,
      ...renamed({ query: other.query, parts: other.parts }),
      answer: renamed(other.answer, other.query),
      others: other.others.map((answer, at) => renamed(answer, other.parts[at])),
    },
  };
}
