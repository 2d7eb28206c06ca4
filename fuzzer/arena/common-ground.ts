import type { SideName } from '../../compare/index.ts';
import { FUNCTIONS, isSyntaxErrorText, type ast, type DataType } from '../../engine/index.ts';
import { Capabilities, FULL_DISTRIBUTION } from '../../spec-runner/index.ts';
import type { Target } from '../../targets/index.ts';
import type { Language } from '../generate/scope.ts';
import { callablesOf, type Signature } from '../generate/signatures.ts';
import { FIELD_KINDS, type FieldKind } from '../world/field-kinds.ts';
import { EMPTY_WORLD } from '../world/world.ts';
import type { Arena } from './arena.ts';
import { WorldLoader } from './world-loader.ts';

/** What both targets have, and so what the fuzzer may use. */
export interface CommonGround {
  readonly language: Language;
  readonly kinds: readonly FieldKind[];
  /** The commands, functions and field types that one side has and the other lacks. */
  readonly onlyIn: Readonly<Record<SideName, readonly string[]>>;
}

interface Abilities {
  /** Commands and functions in upper case, and field types in lower case. */
  readonly features: ReadonlySet<string>;
  /** The types that it can map, but that its ES|QL does not have yet. */
  readonly unreadable: readonly DataType[];
}

type Kind = ast.Command['kind'];

const OLD_COMMANDS: readonly Kind[] = [
  ...(['from', 'row', 'show info', 'where', 'eval', 'keep', 'drop', 'rename'] as const),
  ...(['sort', 'limit', 'stats', 'mv_expand', 'dissect', 'grok'] as const),
];

/** A release that lacks the command cannot parse the query. */
const NEWER_COMMANDS: ReadonlyMap<Kind, string> = new Map([
  ['lookup join', 'ROW a = 1 | LOOKUP JOIN b ON a'],
  ['sample', 'ROW a = 1 | SAMPLE 0.5'],
  ['inline stats', 'ROW a = 1 | INLINE STATS b = MAX(a)'],
  ['limit by', 'ROW a = 1 | LIMIT 1 BY a'],
  ['fork', 'ROW a = 1 | FORK (WHERE true) (WHERE false)'],
]);

/** Asks both targets. `probe` is the name of an index that it may create for a moment. */
export async function findCommonGround({ primary, shadow, engine }: Arena, probe: string): Promise<CommonGround> {
  const [first, second] = [await abilitiesOf(primary, probe), await abilitiesOf(shadow, probe)];
  const isCommon = (feature: string): boolean => first.features.has(feature) && second.features.has(feature);
  const { dialect } = engine;
  const newer = [...NEWER_COMMANDS.keys(), 'enrich' as const].filter((kind) => isCommon(kind.toUpperCase()));
  const unreadable = [...first.unreadable, ...second.unreadable];
  const isReadable = ({ args, returns }: Signature): boolean =>
    ![...args, returns].some((it) => unreadable.includes(it));
  const functions = callablesOf(dialect)
    .filter(({ definition }) => isCommon(definition.name.toUpperCase()))
    .map(({ definition, signatures }) => ({ definition, signatures: signatures.filter(isReadable) }))
    .filter(({ signatures }) => signatures.length > 0);
  const onlyIn = ({ features }: Abilities): string[] => [...features].filter((it) => !isCommon(it));
  return {
    language: { dialect, commands: new Set([...OLD_COMMANDS, ...newer]), functions },
    kinds: FIELD_KINDS.filter(({ name }) => isCommon(name)),
    onlyIn: { primary: onlyIn(first), shadow: onlyIn(second) },
  };
}

async function abilitiesOf(target: Target, probe: string): Promise<Abilities> {
  const features = new Set<string>();
  const understands = async (query: string): Promise<boolean> => {
    const answer = await target.query({ query });
    if (answer.ok) return true;
    const isUnparsed = answer.type === 'parsing_exception' && isSyntaxErrorText(answer.reason);
    return !isUnparsed && answer.status !== 501 && !answer.reason.includes('Unknown function');
  };
  for (const [kind, query] of NEWER_COMMANDS) if (await understands(query)) features.add(kind.toUpperCase());
  if (await new Capabilities(target).has(FULL_DISTRIBUTION)) features.add('ENRICH');
  for (const { name, kind } of FUNCTIONS.filter((it) => it.kind !== 'unsupported')) {
    const use = name === ':' ? 'a : "b"' : kind === 'operator' ? undefined : `${name}()`;
    if (!use || (await understands(`ROW a = "b" | WHERE ${use}`))) features.add(name.toUpperCase());
  }
  const columns = await columnsOfAllKinds(target, probe);
  const mapped = FIELD_KINDS.filter(({ name }) => columns.has(name));
  const unreadable = mapped.filter(({ name, type }) => name === type && columns.get(name) === 'unsupported');
  for (const kind of mapped) if (!unreadable.includes(kind)) features.add(kind.name);
  return { features, unreadable: unreadable.map(({ type }) => type) };
}

/** The type that each kind of field has in a query. A kind that the target cannot map has no column. */
async function columnsOfAllKinds(target: Target, name: string): Promise<Map<string, string>> {
  const loader = new WorldLoader(target);
  const properties = Object.fromEntries(FIELD_KINDS.map((kind) => [kind.name, kind.mapping]));
  try {
    await loader.hold({ indices: [{ name, settings: {}, properties, segments: [] }], policies: [] });
    const answer = await target.query({ query: `FROM ${name} | LIMIT 0` });
    if (!answer.ok) throw new Error(`${target.name} cannot read the index ${name}: ${answer.reason}`);
    return new Map(answer.columns.map((column) => [column.name, column.type]));
  } finally {
    await loader.hold(EMPTY_WORLD);
  }
}
