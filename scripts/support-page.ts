// The text of docs/support.md.
import {
  DATA_TYPES,
  FAMILIES,
  responseName,
  TYPES_SINCE,
  type ast,
  FEATURES,
  isSince,
  DEFAULT_DIALECT,
  type Feature as DialectFeature,
  type Lifetime,
  type Since,
  type FunctionDefinition,
} from '../engine/index.ts';
import type { Coverage, Feature } from './coverage.ts';

type Coverages = ReadonlyMap<Feature, Coverage>;

/** Each command, with its feature if not every release has it. */
export const COMMANDS: Readonly<
  Record<Exclude<ast.Command['kind'], 'unsupported' | 'parse'> | ast.Parse['name'] | 'ts', DialectFeature | undefined>
> = {
  from: undefined,
  row: undefined,
  'show info': undefined,
  where: undefined,
  eval: undefined,
  keep: undefined,
  drop: undefined,
  rename: undefined,
  sort: undefined,
  limit: undefined,
  mv_expand: undefined,
  stats: undefined,
  dissect: undefined,
  grok: undefined,
  enrich: undefined,
  sample: 'sample',
  'lookup join': 'lookup_join',
  'inline stats': 'inline_stats',
  fork: 'fork',
  'limit by': 'limit_by',
  fuse: 'fuse',
  mmr: 'mmr',
  ts: 'ts',
  metrics_info: 'series_info',
  ts_info: 'series_info',
  uri_parts: 'parsing_commands',
  registered_domain: 'parsing_commands',
  user_agent: 'parsing_commands',
  ip_location: 'ip_location',
};

const INTRODUCTION = `# What the engine supports

Generated from the function table and \`csv-spec/\` by \`npm run docs\`.

**Since** is the first release that has a feature; 8.16 is the oldest that the engine speaks. 8.18 shipped with 9.0 and 8.19 with 9.1, so 9.0 lacks what came in 8.19. What 8.16 and 8.19 have was asked of real nodes. The other releases follow Elastic's release notes and reference; where those name none, the release is an estimate. \`MV_IN_RANGE\`, \`MV_LIKE\`, \`MV_RLIKE\`, \`MV_GREATER\`, \`MV_LESS\` and \`double_range\` are in the newest dialect, though Elastic announces them only for 9.6.

**Checked against** says where the expected values of a feature's tests come from. *Live node*: a real Elasticsearch 8.19.21 runs them too, in CI. *Documents*: no node that the project's CI starts from jars has the feature, so its tests follow Elastic's documentation; they are marked by capability, and run for real against a container that has it.

What Elasticsearch has and the engine lacks is answered with HTTP 501, type \`unsupported_by_engine\`, and is never a mismatch. That holds for \`CHANGE_POINT\`, \`COMPLETION\` and \`RERANK\`, which need a paid licence or a model, and for \`PROMQL\`. See also [the language of 9.x](nine.md), [full text](search.md), [EQL](eql.md), [the REST API and mappings](serve.md), and [where the engine departs from Elasticsearch on purpose](divergences.md).`;

const UNSETTLED = `Where Elastic's documents and tests leave a case of a 9.x type open, the answer is \`unsupported\`: an empty or reversed range, \`TO_TDIGEST\` of an exponential histogram, arithmetic on vectors, a simplified geometry that collapses or crosses itself. Two things are answered without such a source: the sum, least and greatest value that an exponential histogram does not state are estimated from its bucket bounds, and the outline of a grid cell starts at its lower left corner. A percentile of histograms is approximate.`;

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function checkedAgainst(coverage: Coverage | undefined): string {
  return coverage ? (coverage.live > 0 ? 'live node' : 'documents') : 'nothing';
}

function release(since: Since | undefined): string {
  return [since ?? '8.16'].flat().join(', ');
}

function usage(definition: FunctionDefinition): string {
  const name = definition.name.toUpperCase();
  if (definition.kind === 'operator' || definition.kind === 'unsupported' || !/^\w/.test(name)) return `\`${name}\``;
  const parameters = definition.parameters.map(
    ({ name, optional, variadic }) => `${name}${optional ? '?' : ''}${variadic ? '…' : ''}`,
  );
  const aliases = (definition.aliases ?? []).map((alias) => `, \`${alias.toUpperCase()}\``);
  return `\`${name}(${[...parameters, ...(definition.takesOptions ? ['{options}?'] : [])].join(', ')})\`${aliases.join('')}`;
}

function functionSections(coverages: Coverages): string[] {
  return Object.entries(FAMILIES).flatMap(([family, definitions]) => {
    const rows = definitions
      .filter(({ kind }) => kind !== 'unsupported')
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
      .map((it) => [
        usage(it),
        it.description,
        release(it.since),
        !isSince(DEFAULT_DIALECT, it.since) ? 'documents' : checkedAgainst(coverages.get(`function ${it.name}`)),
      ]);
    return rows.length === 0 ? [] : [`### ${family}`, table(['Function', 'Gives', 'Since', 'Checked against'], rows)];
  });
}

export function supportPage(coverages: Coverages): string {
  const commands = Object.entries(COMMANDS).map(([kind, feature]) => [
    `\`${kind.toUpperCase()}\``,
    release(feature && (FEATURES[feature] as Lifetime).since),
    checkedAgainst(coverages.get(`command ${kind}`)),
  ]);
  const types = DATA_TYPES.map((type) => [
    `\`${responseName(type)}\``,
    release(TYPES_SINCE[type]),
    checkedAgainst(coverages.get(`type ${responseName(type)}`)),
  ]);
  const differences = Object.entries<Lifetime>(FEATURES)
    .filter(([name]) => !Object.values<string | undefined>(COMMANDS).includes(name))
    .map(([name, { since, until }]) => [name.replaceAll('_', ' '), release(since), until ? release(until) : '']);
  const lacking = Object.values(FAMILIES)
    .flat()
    .filter(({ kind }) => kind === 'unsupported')
    .map(usage)
    .sort();
  const sections = [
    INTRODUCTION,
    '## Commands',
    table(['Command', 'Since', 'Checked against'], commands),
    '## Types',
    table(['Type', 'Since', 'Checked against'], types),
    UNSETTLED,
    '## Other differences between releases',
    table(['Feature', 'Since', 'Gone in'], differences),
    '## Functions and operators',
    ...functionSections(coverages),
    '### Known by name, and unsupported',
    lacking.join(', '),
  ];
  return `${sections.join('\n\n')}\n`;
}
