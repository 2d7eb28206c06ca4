import { matchesAnyWildcard, typeModule, type ast } from '../../engine/index.ts';
import { literal } from '../nodes.ts';
import { COMMON_KINDS } from '../world/field-kinds.ts';
import type { Index, World } from '../world/world.ts';

/** The indices that a FROM reads. */
export function indicesOf({ indices }: World, source: ast.Command): Index[] {
  return source.kind === 'from' ? indices.filter(({ name }) => matchesAnyWildcard(source.indices, name)) : [];
}

/** The fields that hold one and the same value in every document of the indices. */
export function constantFields(indices: readonly Index[]): Map<string, ast.Literal> {
  const constants = new Map<string, ast.Literal>();
  const documents = indices.flatMap(({ segments }) => segments.flat());
  for (const [name, mapping] of Object.entries(indices.at(0)?.properties ?? {})) {
    const type = COMMON_KINDS.find((kind) => kind.name === mapping.type)?.type;
    const isPlain = indices.every(
      ({ properties: { [name]: it } }) => it?.type === mapping.type && !it.ignore_above && !it.normalizer && !it.format,
    );
    const value = documents.at(0)?.[name];
    if (!type || !isPlain || value === undefined || value === null || Array.isArray(value)) continue;
    const holdsIt = documents.every(({ [name]: it }) => typeof it === typeof value && String(it) === String(value));
    if (holdsIt) constants.set(name, literal(type, typeModule(type).parse(String(value))));
  }
  return constants;
}
