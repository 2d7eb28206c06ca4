// Plants faults in a folder of rules: tsx bench/rules.ts RULES SCHEMA...
import { readSchema } from '../rules/index.ts';
import { plantFaults } from '../rules/test-support/planted-faults.ts';
import { findFiles, readTextFile } from '../targets/index.ts';

const [folder, ...schemaFiles] = process.argv.slice(2);
const files = findFiles([folder], (file) => file.endsWith('.toml')).map((file) => ({ file, text: readTextFile(file) }));
const schemas = schemaFiles.map((file) => readSchema(file, readTextFile(file)));
const trials = await plantFaults(files, schemas, 1, 1);
for (const { fault, file, line } of trials.filter(({ isFound }) => !isFound))
  console.log(`missed ${fault}: ${file}:${line}`);
for (const fault of new Set(trials.map((it) => it.fault))) {
  const own = trials.filter((it) => it.fault === fault);
  console.log(`${fault}: ${own.filter(({ isFound }) => isFound).length} of ${own.length} at the right line`);
}
