import { randomBytes } from 'node:crypto';
import {
  Engine,
  isJsonObject,
  parseJsonKeepingNumbers,
  tryParseQuery,
  type ast,
  type JsonObject,
  type QueryRequest,
} from '../../engine/index.ts';
import { call, dataNeeded, loadIndex, type Data, type Dataset } from '../../spec-runner/index.ts';
import { engineTarget } from '../../targets/index.ts';
import { Arena, DEFAULT_TIMEOUT, type ArenaOptions } from '../arena/arena.ts';
import { Findings, type Finding } from '../findings/findings.ts';
import { examine } from '../oracles/examine.ts';
import { EMPTY_WORLD, type Index, type World } from '../world/world.ts';
import { isOffence } from './shrink.ts';

/**
 * Shrinks a query of the user's own, and its data. It works on copies under names of its own, and removes them.
 * Gives the finding, or the reason why there is none.
 */
export async function shrinkOwn(
  request: QueryRequest,
  data: Data,
  options: Omit<ArenaOptions, 'timeout'> & { readonly signal?: AbortSignal },
): Promise<Finding | string> {
  const parsed = tryParseQuery(request);
  if (!parsed) return 'the engine cannot parse the query';
  const needed = dataNeeded(request.query, data);
  if (parsed.commands[0].kind === 'from' && needed.datasets.length === 0) return 'its data is not in --data';
  const prefix = `shrink-${randomBytes(4).toString('hex')}-`;
  const arena = new Arena({ ...options, timeout: DEFAULT_TIMEOUT });
  try {
    await arena.hold(await copyOf(needed, prefix, arena.engine));
    const commands = parsed.commands.map((command) => onCopies(command, prefix));
    const examination = await examine(arena, { ...parsed, commands, filter: request.filter });
    if (!isOffence(examination)) return 'the difference does not show on a copy of the data';
    const findings = new Findings(arena, () => options.signal?.aborted === true || arena.outage !== undefined);
    await findings.add(new Map([[1, examination]]));
    return findings.all[0];
  } finally {
    await arena.hold(EMPTY_WORLD);
  }
}

function onCopies(command: ast.Command, prefix: string): ast.Command {
  const named = (name: ast.Name): ast.Name => ({ ...name, name: prefix + name.name });
  if (command.kind === 'lookup join') return { ...command, index: named(command.index) };
  if (command.kind === 'enrich') return { ...command, policy: named(command.policy) };
  if (command.kind !== 'from') return command;
  return { ...command, indices: command.indices.map((name) => name.replace(/^-?/, `$&${prefix}`)) };
}

async function copyOf({ datasets, policies }: Data, prefix: string, { dialect }: Engine): Promise<World> {
  const indices: Index[] = [];
  for (const dataset of datasets) indices.push(await indexOf(dataset, prefix, new Engine({ dialect })));
  return {
    indices,
    policies: policies.map(({ name, indices: sources, definition }) => {
      const copies = sources.map((source) => prefix + source);
      const [[kind, body]] = Object.entries(definition);
      return {
        name: prefix + name,
        indices: copies,
        definition: { [kind]: { ...(body as JsonObject), indices: copies } },
      };
    }),
  };
}

/** The mapping is the one that the whole data leads to, so that no type changes as documents are dropped. */
async function indexOf(dataset: Dataset, prefix: string, engine: Engine): Promise<Index> {
  const target = engineTarget(engine);
  await loadIndex(target, { ...dataset, log: undefined });
  const [shown] = Object.values(await call(target, 'GET', `/${encodeURIComponent(dataset.name)}/_mapping`));
  const { properties = {} } = isJsonObject(shown) && isJsonObject(shown.mappings) ? shown.mappings : {};
  const documents: JsonObject[] = [];
  for await (const batch of dataset.documents()) {
    for (const { id, source } of batch) documents.push({ _id: id, ...(parseJsonKeepingNumbers(source) as JsonObject) });
  }
  const { settings = {} } = await dataset.definition();
  return {
    name: prefix + dataset.name,
    settings,
    properties: properties as Index['properties'],
    segments: [documents],
  };
}
