// Compiles the grammars, bundles the entry points into dist/ and, with --types, writes their declarations.
// Bundling keeps start-up to a handful of files. Each `*.worker.ts` is an entry point of its own.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const FOLDERS = ['engine', 'targets', 'compare', 'reports', 'spec-runner', 'proxy', 'rules', 'fuzzer', 'cli'];
const files = FOLDERS.filter(existsSync).flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);

// A grammar names its start rules in a first line such as `// start: Query, Expression`.
for (const grammar of files.filter((file) => file.endsWith('.peggy'))) {
  const output = grammar.replace(/\.peggy$/, '.generated.js');
  if (existsSync(output) && statSync(output).mtimeMs > statSync(grammar).mtimeMs) continue;
  const { default: peggy } = await import('peggy');
  const text = readFileSync(grammar, 'utf8');
  const allowedStartRules = /^\/\/ start: (.*)/.exec(text)?.[1].split(/,\s*/);
  try {
    const options = { output: 'source', format: 'es', grammarSource: grammar, allowedStartRules };
    writeFileSync(output, peggy.generate(text, options));
  } catch (error) {
    console.error(error.format?.([{ source: grammar, text }]) ?? error);
    process.exit(1);
  }
}

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: [join('cli', 'main.ts'), ...files.filter((file) => /([\\/]public|\.worker)\.ts$/.test(file))],
  outdir: 'dist',
  outbase: '.',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
chmodSync('dist/cli/main.js', 0o755);

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json'], { stdio: 'inherit' });
}
