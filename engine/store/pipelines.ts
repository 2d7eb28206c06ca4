import {
  illegalArgument,
  isJsonObject,
  parseJson,
  stringifyJson,
  unsupported,
  type Json,
  type JsonObject,
  type Utf8Text,
} from '../common/index.ts';
import { withWayRound } from './errors.ts';
import { listOf, textOf } from './json-members.ts';

export interface PipelineContext {
  /** As the request names it. */
  readonly index: string;
  readonly id?: string;
  /** By the engine's clock. */
  readonly now: Date;
}

/** Gives the document to index, or changes it in place and gives nothing. If it throws, the document is refused. */
export type Pipeline<Document = Record<string, unknown>> = (
  document: Document,
  context: PipelineContext,
) => object | void;

/** The part of a store that pipelines need. */
interface PipelineStore {
  readonly conduct: { readonly pipelines: ReadonlyMap<string, Pipeline> };
  readonly ingestPipelines: ReadonlyMap<string, JsonObject>;
  now(): bigint;
}

/** The pipeline of the request or else the index's default one, and then the index's final one. */
export function throughPipelines(
  store: PipelineStore,
  settings: JsonObject,
  write: { readonly target: string; readonly id?: string; readonly pipeline?: string },
  body: string | Utf8Text,
): string | Utf8Text {
  const first = write.pipeline ?? settings['index.default_pipeline'];
  const last = settings['index.final_pipeline'];
  if (first === undefined && last === undefined) return body;
  const context = { index: write.target, id: write.id, now: new Date(Number(store.now())) };
  return [first, last]
    .filter((name) => name !== undefined && name !== '_none')
    .reduce((source: string | Utf8Text, name) => run(store, textOf(name), source.toString(), context), body);
}

function run(store: PipelineStore, name: string, source: string, context: PipelineContext): string {
  const pipeline = store.conduct.pipelines.get(name);
  if (!pipeline) {
    const definition = store.ingestPipelines.get(name);
    if (definition && listOf(definition.processors).length === 0) return source;
    // Without a definition it may still be one that a full distribution brings along.
    throw withWayRound(
      unsupported(`the ingest pipeline [${name}]`),
      `Let a function stand for it with engine.pipeline('${name}', ...), also in the module of serve --stubs FILE`,
    );
  }
  try {
    const document = parseJson(source);
    if (!isJsonObject(document)) throw new Error('the document is not an object');
    const given = pipeline(document, context);
    const result = given === undefined ? document : given;
    if (!isJsonObject(result) || result instanceof Promise)
      throw new Error('it must give an object or nothing, at once');
    return stringifyJson(result as Json);
  } catch (error) {
    throw illegalArgument(
      `the function for pipeline [${name}] failed: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
