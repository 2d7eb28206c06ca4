import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { dialectOfVersion, quoteString } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Data } from '../data/dataset.ts';
import { Loader } from '../data/loader.ts';
import { askQuery, type AskOptions, type Printout } from './ask.ts';
import { complete, type Vocabulary } from './completion.ts';

const HISTORY_LINES = 1000;

interface PromptOptions extends AskOptions {
  readonly historyFile: string;
  readonly print: (printout: Printout) => void;
  readonly log: (line: string) => void;
}

/** Loads the data once, and answers each line of standard input. Gives the outcomes. */
export async function runPrompt(target: Target, data: Data, options: PromptOptions): Promise<Printout['outcome'][]> {
  const { historyFile, print, log } = options;
  const loader = new Loader(target);
  for (const reason of (await loader.load({ ...data, views: [] })).reasons) log(reason);
  const terminal = process.stdin.isTTY === true;
  const vocabulary = await vocabularyOf(target, data);
  const history = terminal && existsSync(historyFile) ? readFileSync(historyFile, 'utf8').split('\n') : [];
  const lines = createInterface({
    input: process.stdin,
    output: terminal ? process.stderr : undefined,
    terminal,
    history: history.filter(Boolean).slice(-HISTORY_LINES).reverse(),
    historySize: HISTORY_LINES,
    completer: (line: string) => complete(line, vocabulary),
  });
  let [last, begun, isOpen] = ['', '', true];
  const prompt = (): void => {
    lines.setPrompt(begun === '' ? 'esql> ' : '  ... ');
    if (terminal && isOpen) lines.prompt();
  };
  lines.on('close', () => (isOpen = false));
  lines.on('SIGINT', () => {
    if (lines.line === '' && begun === '') return lines.close();
    begun = '';
    lines.write(null, { ctrl: true, name: 'e' });
    lines.write(null, { ctrl: true, name: 'u' });
    prompt();
  });
  if (terminal) log(`Indices: ${vocabulary.indices.join(', ') || 'none loaded'}. Tab completes, Ctrl-D leaves.`);

  const outcomes: Printout['outcome'][] = [];
  const ask = async (): Promise<void> => {
    const written = begun.trim().replace(/;$/, '');
    const query = written.startsWith('|') && last !== '' ? `${last}\n${written}` : written;
    begun = '';
    if (written === '') return;
    const printout = await askQuery(target, query, data, options, loader);
    if (printout.outcome === 'answered') last = query;
    outcomes.push(printout.outcome);
    print(printout);
  };
  prompt();
  for await (const line of lines) {
    if (begun === '' && /^\s*(exit|quit)\s*;?\s*$/i.test(line)) break;
    if (terminal && line.trim() !== '') remember(historyFile, line);
    if (!line.trimStart().startsWith('//')) begun += `${line}\n`;
    if (!/[|,(]\s*$/.test(line)) await ask();
    prompt();
  }
  lines.close();
  await ask();
  return outcomes;
}

async function vocabularyOf(target: Target, { datasets }: Data): Promise<Vocabulary> {
  const indices = datasets.map(({ name }) => name);
  const fields: string[] = [];
  for (const index of indices) {
    const answer = await target.query({ query: `FROM ${quoteString(index)} | LIMIT 0` });
    if (answer.ok) fields.push(...answer.columns.map(({ name }) => name));
  }
  return { dialect: dialectOfVersion(target.version), indices, fields };
}

function remember(file: string, line: string): void {
  try {
    appendFileSync(file, `${line}\n`, { mode: 0o600 });
  } catch {
    // In a home that cannot be written to, the history lasts as long as the prompt.
  }
}
