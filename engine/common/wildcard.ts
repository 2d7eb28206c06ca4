/** Whether a text fits a pattern, given as the literal parts between its wildcards. */
export function fitsParts(text: string, parts: readonly string[]): boolean {
  const first = parts[0];
  if (parts.length === 1) return text === first;
  const last = parts[parts.length - 1];
  // LIKE runs this on every row, so the cheapest tests come first.
  if (last !== '' && (text.charCodeAt(text.length - 1) !== last.charCodeAt(last.length - 1) || !text.endsWith(last)))
    return false;
  if (first !== '' && !text.startsWith(first)) return false;
  let at = first.length;
  for (let i = 1; i < parts.length - 1; i++) {
    at = text.indexOf(parts[i], at);
    if (at < 0) return false;
    at += parts[i].length;
  }
  return text.length - at >= last.length;
}

/** Whether a name fits a pattern in which `*` stands for any text. */
export function matchesWildcard(pattern: string, name: string): boolean {
  return fitsParts(name, pattern.split('*'));
}

export function matchesAnyWildcard(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) => matchesWildcard(pattern, name));
}
