import { existsSync, readdirSync } from 'node:fs';
import type { Command } from 'commander';
import { printNote } from '../notes.ts';
import { addDataOptions, parseRegExp, type DataFlags } from '../options.ts';

interface Flags extends DataFlags {
  readonly out: string;
  readonly filter?: RegExp;
}

export function addDataCommand(program: Command): void {
  const command = program
    .command('data')
    .description("write a suite's data as bulk files with mappings, for a target that is run with --no-load")
    .argument('[paths...]', "files and folders (default: the project's own suite)")
    .requiredOption('--out <dir>', 'a new or empty folder')
    .option('--filter <regexp>', 'only for the tests whose name or path matches', parseRegExp);
  addDataOptions(command).action(async (paths: string[], flags: Flags) => {
    const { dataOfSuite, ownSuite, readSuite, writeBulkFiles } = await import('../../spec-runner/index.ts');
    const { plural } = await import('../../reports/index.ts');
    const { out } = flags;
    if (existsSync(out) && readdirSync(out).length > 0) throw new Error(`${out} is not empty, and is left as it is`);
    const options = { ...flags, takesBareQueries: true, log: printNote };
    const data = await dataOfSuite(await readSuite(paths.length > 0 ? paths : [ownSuite()], options));
    await writeBulkFiles(out, data);
    console.log(`Wrote ${plural(data.datasets.length, 'data set')} to ${out}`);
  });
}
