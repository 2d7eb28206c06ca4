import { stringifyJson, type QueryRequest } from '../../engine/index.ts';
import { bulkText } from '../../targets/index.ts';
import { bulkItems } from '../arena/world-loader.ts';
import { definitionOf, type World } from '../world/world.ts';

/** A command can hold 128 KB in one argument. A longer body goes in a here-document. */
const LONGEST_ARGUMENT = 20_000;

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function curl(method: string, path: string, body?: string): string {
  const start = `curl -sS -w '\\n' -X ${method} "$ES${path}"`;
  if (body === undefined) return start;
  const type = `-H 'Content-Type: application/${path.includes('/_bulk') ? 'x-ndjson' : 'json'}'`;
  // No line of JSON is the word that ends the document.
  return body.length > LONGEST_ARGUMENT
    ? `${start} ${type} --data-binary @- <<'END'\n${body.trimEnd()}\nEND`
    : `${start} ${type} --data-binary ${quoted(body)}`;
}

const inPath = (name: string): string =>
  encodeURIComponent(name).replace(/[!*]/g, (it) => `%${it.charCodeAt(0).toString(16)}`);

/**
 * Commands that load the world and ask each request. They first remove what an earlier run left, and they ask for JSON
 * and the headers, as the text formats hide a partial result.
 */
export function scriptLines({ indices, policies }: World, requests: readonly QueryRequest[]): string[] {
  return [
    ': "${ES:=http://localhost:9200}"',
    ...policies.map(({ name }) => `${curl('DELETE', `/_enrich/policy/${inPath(name)}`)} -o /dev/null`),
    ...indices.flatMap((index) => {
      const path = `/${inPath(index.name)}`;
      return [
        curl('DELETE', `${path}?ignore_unavailable=true`),
        curl('PUT', path, stringifyJson(definitionOf(index))),
        ...index.segments.map((it) =>
          curl('POST', `${path}/_bulk?refresh=true&filter_path=errors`, bulkText(bulkItems(it))),
        ),
      ];
    }),
    ...policies.flatMap(({ name, definition }) => [
      curl('PUT', `/_enrich/policy/${inPath(name)}`, stringifyJson(definition)),
      curl('POST', `/_enrich/policy/${inPath(name)}/_execute`),
    ]),
    ...requests.map((request) => `${curl('POST', '/_query?pretty&error_trace=true', stringifyJson(request))} -i`),
  ];
}
