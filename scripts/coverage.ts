// Which commands, functions and types the tests in csv-spec/ use, and which of those tests a real node runs.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  DEFAULT_DIALECT,
  commandName,
  descendantsOf,
  expressionsOf,
  findConversion,
  findFunction,
  responseName,
  standInVersion,
  tryParseQuery,
  type ast,
} from '../engine/index.ts';
import { queryCapabilities } from '../engine/rest/capabilities.ts';
import { readSpec } from '../spec-runner/csv-spec/read-spec.ts';
import type { SpecTest } from '../spec-runner/csv-spec/spec-test.ts';
import { isInRange } from '../spec-runner/requirements.ts';
import { packagePath } from '../targets/index.ts';

export interface Coverage {
  tests: number;
  /** Those that the 8.19 node from jars runs too. */
  live: number;
}

export type Feature = `${'command' | 'function' | 'type'} ${string}`;

function featuresOfExpression(expression: ast.Expression): Feature[] {
  switch (expression.kind) {
    case 'call':
      return [`function ${findFunction(expression.name)?.name}`];
    case 'operation':
      return [`function ${expression.operator}`];
    case 'cast':
      return [`function ${findConversion(expression.type)?.name}`];
    case 'literal':
      return [`type ${responseName(expression.type)}`];
    case 'in subquery':
    case 'name':
      return [];
  }
}

function featuresOf({ request, table }: SpecTest): Set<Feature> {
  const commands = tryParseQuery(request)?.commands ?? [];
  return new Set<Feature>([
    ...commands.map((it) => `command ${commandName(it).toLowerCase()}` as const),
    ...commands.flatMap(expressionsOf).flatMap(descendantsOf).flatMap(featuresOfExpression),
    ...(table?.columns ?? []).map(({ type }) => `type ${type}` as const),
  ]);
}

function runsLive({ requirements: { capabilities, skippedVersions } }: SpecTest): boolean {
  const known = queryCapabilities(DEFAULT_DIALECT);
  const isSkipped = skippedVersions.some((range) => isInRange(standInVersion(DEFAULT_DIALECT), range));
  return !isSkipped && capabilities.every((capability) => known.has(capability));
}

/** Counts only tests that expect a table: an error shows little of a feature. */
export function coverageOfSuite(): ReadonlyMap<Feature, Coverage> {
  const folder = packagePath('csv-spec');
  const tests = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.csv-spec'))
    .flatMap((file) => readSpec(readFileSync(join(folder, file), 'utf8')))
    .flatMap(({ test }) => (typeof test === 'object' && 'request' in test && test.table ? [test] : []));
  const coverage = new Map<Feature, Coverage>();
  for (const test of tests) {
    const isLive = runsLive(test);
    for (const feature of featuresOf(test)) {
      const { tests = 0, live = 0 } = coverage.get(feature) ?? {};
      coverage.set(feature, { tests: tests + 1, live: live + Number(isLive) });
    }
  }
  return coverage;
}
