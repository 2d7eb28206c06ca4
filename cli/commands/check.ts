import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Dialect } from '../../engine/index.ts';
import type { RuleFile, Schema } from '../../rules/index.ts';
import type { Target } from '../../targets/index.ts';
import { addReportingOptions, finishRun, type ReportingOptions } from '../reporting.ts';
import { addTargetOptions, requestTimeoutOption, type ConnectionFlags } from '../targets.ts';

interface CheckFlags extends ReportingOptions, ConnectionFlags {
  readonly dialect?: readonly Dialect[];
  readonly schema?: readonly string[];
  readonly completeSchema?: boolean;
  readonly strict?: boolean;
  readonly ignore?: readonly string[];
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const listed = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',')];

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('check ES|QL, EQL and KQL queries for each release, with no cluster and no data')
    .argument('<paths...>', ".esql and .eql files, rules and hunts in TOML, Kibana's exports, journals, or folders")
    .option('--dialect <release>', 'a release that must accept every query (repeatable; default: 8.19)', listed)
    .option('--schema <path|url>', "a file or folder that declares fields, or a cluster's URL (repeatable)", repeated)
    .option('--complete-schema', 'take no field on trust')
    .option('--strict', 'fail on warnings too')
    .option('--ignore <warning>', 'leave out the warning of this name (repeatable)', listed)
    .addOption(requestTimeoutOption());
  addReportingOptions(addTargetOptions(command)).action(async (paths: string[], flags: CheckFlags) => {
    const { checkRules, mayHoldRules } = await import('../../rules/index.ts');
    const { findFiles, readTextFile } = await import('../../targets/index.ts');
    const { startOf } = await import('../saved-queries.ts');
    function* files(): Generator<RuleFile> {
      for (const file of findFiles(paths, (it) => mayHoldRules(it, () => startOf(it))))
        yield { file, text: readTextFile(file) };
    }
    const clusters: Target[] = [];
    try {
      const schemas: Schema[] = [];
      for (const name of flags.schema ?? []) schemas.push(...(await openSchemas(name, flags, clusters)));
      const run = await checkRules(files(), { ...flags, dialects: flags.dialect, schemas });
      process.exitCode = await finishRun(run, flags);
    } finally {
      await Promise.all(clusters.map((cluster) => cluster.close()));
    }
  });
}

/** Adds a cluster that it opens to `clusters`. */
async function openSchemas(name: string, flags: CheckFlags, clusters: Target[]): Promise<Schema[]> {
  const { clusterSchema, readSchema } = await import('../../rules/index.ts');
  const { failureOf, findFiles, jsonBodyOf, openTarget, readTextFile } = await import('../../targets/index.ts');
  if (/^https?:\/\//i.test(name)) {
    const { config, ca, requestTimeout } = flags;
    const cluster = await openTarget(name, { role: 'target', config, ca, requestTimeout });
    clusters.push(cluster);
    return [
      clusterSchema(async (path) => {
        const response = await cluster.request({ method: 'GET', path });
        if (response.status === 200 || response.status === 404) return jsonBodyOf(response);
        throw new Error(`${cluster.name} refused GET ${path}: ${failureOf(response).reason}`);
      }),
    ];
  }
  // An integration has its fields in folders of that name, beside much other YAML and JSON.
  const found = findFiles([name], (file) => /\.(json|ya?ml)$/i.test(file));
  const isFolder = existsSync(name) && statSync(name).isDirectory();
  const ofFields = found.filter((file) => isFolder && /(^|[\\/])fields[\\/][^\\/]+$/.test(file));
  if (found.length === 0) throw new Error(`${name} has no JSON or YAML file`);
  return (ofFields.length > 0 ? ofFields : found).map((file) => readSchema(file, readTextFile(file)));
}
