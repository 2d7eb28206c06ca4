import { parseJsonKeepingNumbers, type Json } from '../../engine/index.ts';

/** `name=value`, or a value alone. What is JSON counts as that, and anything else is a string. */
export function paramsOf(written: readonly string[]): Json[] {
  return written.map((param) => {
    const [, name, value] = /^([\p{L}_][\p{L}\p{N}_]*)=(.*)$/su.exec(param) ?? [];
    return name === undefined ? valueOf(param) : { [name]: valueOf(value) };
  });
}

function valueOf(text: string): Json {
  try {
    return parseJsonKeepingNumbers(text);
  } catch {
    return text;
  }
}
