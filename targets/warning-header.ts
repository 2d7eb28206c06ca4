/** `299 agent "text"`. Some clients join repeated headers with commas, so one value may hold several. */
const WARNING = /\d{3} [^\s"]+ "((?:[^"\\]|\\.)*)"/gs;

/** The texts in `Warning` headers, as they were before Elasticsearch escaped and percent-encoded them. */
export function warningsOf(header: string | readonly string[] | undefined): string[] {
  return [header ?? []].flat().flatMap((value) => [...value.matchAll(WARNING)].map(([, text]) => unescaped(text)));
}

function unescaped(text: string): string {
  return text
    .replace(/\\(.)/gs, '$1')
    .replace(/(?:%[0-9A-F]{2})+/g, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString('utf8'));
}
