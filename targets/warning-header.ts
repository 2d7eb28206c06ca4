/** `299 agent "text"`. Some clients join repeated headers with commas, so one value may hold several. */
const WARNING = /\d{3} [^\s"]+ "((?:[^"\\]|\\.)*)"/gs;

/** The texts in `Warning` headers. */
export function warningsOf(header: string | readonly string[] | undefined): string[] {
  const matches = [header ?? []].flat().flatMap((value) => [...value.matchAll(WARNING)]);
  return matches.map(([, text]) => unescapeWarning(text));
}

/** A warning as it was before Elasticsearch escaped and percent-encoded it. */
export function unescapeWarning(text: string): string {
  return text
    .replace(/\\(["\\])/g, '$1')
    .replace(/(?:%[0-9A-F]{2})+/g, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString('utf8'));
}

/** A warning as it stands between the quotes of its header, which is how spec files and YAML tests give it. */
export function escapeWarning(text: string): string {
  return text
    .toWellFormed()
    .replace(/["\\]/g, '\\$&')
    .replace(/[^\t -$&-~\x80-\xff]+/g, encodeURIComponent);
}
