// The text of docs/support.md.
import {
  DATA_TYPES,
  FAMILIES,
  responseName,
  type ast,
  type Dialect,
  type FunctionDefinition,
} from '../engine/index.ts';
import type { Coverage, Feature } from './coverage.ts';

type Coverages = ReadonlyMap<Feature, Coverage>;

export const COMMANDS: Readonly<Record<Exclude<ast.Command['kind'], 'unsupported'>, Dialect>> = {
  from: '8.19',
  row: '8.19',
  'show info': '8.19',
  where: '8.19',
  eval: '8.19',
  keep: '8.19',
  drop: '8.19',
  rename: '8.19',
  sort: '8.19',
  limit: '8.19',
  sample: '8.19',
  mv_expand: '8.19',
  stats: '8.19',
  dissect: '8.19',
  grok: '8.19',
  enrich: '8.19',
  'lookup join': '8.19',
  'inline stats': '9',
  fork: '9',
};

const INTRODUCTION = `# What the engine supports

Generated from the function table and \`csv-spec/\` by \`npm run docs\`.

**Checked against** says where the expected values of a feature's tests come from. *Live node*: a real Elasticsearch 8.19.21 runs them too, in CI. *Documents*: no node that the project's CI starts from jars has the feature, so its tests follow Elastic's documentation; they are marked by capability, and run for real against a container that has it.

What Elasticsearch has and the engine lacks is answered with HTTP 501, type \`unsupported_by_engine\`, and is never a mismatch. That holds for \`CHANGE_POINT\` and \`COMPLETION\`, which need a paid licence or a model, and in dialect \`9\` for \`TS\`, \`PROMQL\`, \`FUSE\`, \`RERANK\`, \`SET\`, subqueries and the other commands that are not listed here. See also [full text](search.md), [EQL](eql.md), [the REST API and mappings](serve.md), and [where the engine departs from Elasticsearch on purpose](divergences.md).`;

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

function checkedAgainst(coverage: Coverage | undefined): string {
  return coverage ? (coverage.live > 0 ? 'live node' : 'documents') : 'nothing';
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
        String(it.since ?? '8.19'),
        it.since ? 'documents' : checkedAgainst(coverages.get(`function ${it.name}`)),
      ]);
    return rows.length === 0 ? [] : [`### ${family}`, table(['Function', 'Gives', 'Since', 'Checked against'], rows)];
  });
}

export function supportPage(coverages: Coverages): string {
  const commands = Object.entries(COMMANDS).map(([kind, since]) => [
    `\`${kind.toUpperCase()}\``,
    since,
    checkedAgainst(coverages.get(`command ${kind}`)),
  ]);
  const types = DATA_TYPES.map(responseName).map((type) => [
    `\`${type}\``,
    checkedAgainst(coverages.get(`type ${type}`)),
  ]);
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
    table(['Type', 'Checked against'], types),
    '## Functions and operators',
    ...functionSections(coverages),
    '### Known by name, and unsupported',
    lacking.join(', '),
  ];
  return `${sections.join('\n\n')}\n`;
}
