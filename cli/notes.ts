const CLEAR_LINE = '\u001b[K';

/** Prints to standard error. A note may quote a file or a server, whose text must not steer the terminal. */
export function printNote(text: string): void {
  const escaped = text.replace(/[^\P{Cc}\n\t]/gu, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
  console.error((process.stderr.isTTY ? CLEAR_LINE : '') + escaped);
}

/** On a terminal, a count that the next output overwrites. */
export function showProgress(done: number, total: number): void {
  if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${done < total ? `${done} of ${total} tests\r` : ''}`);
}
