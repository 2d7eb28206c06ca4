import { isJsonObject, stringifyJson, type Engine, type JsonObject } from '../../engine/index.ts';
import type { Probe } from '../probe.ts';
import { sizeOf, smallerQueries } from './smaller-queries.ts';

export function sizeOfProbe(probe: Probe): number {
  return sizeOf(probe) + stringifyJson(probe.filter ?? {}).length + (probe.parameters ? 1 : 0);
}

export function* smallerProbes(probe: Probe, engine: Engine): Generator<Probe> {
  if (probe.parameters) yield { ...probe, parameters: undefined };
  if (probe.filter) for (const filter of [undefined, ...clausesOf(probe.filter)]) yield { ...probe, filter };
  for (const { commands } of smallerQueries(probe, engine)) yield { ...probe, commands };
}

function clausesOf({ bool }: JsonObject): JsonObject[] {
  return isJsonObject(bool) ? Object.values(bool).flat().filter(isJsonObject) : [];
}
