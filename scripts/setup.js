// Makes a fresh clone ready for `npm start` and `npm test`: installs what is missing, then builds.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/esbuild')) execSync('npm ci --include=dev --ignore-scripts', { stdio: 'inherit' });
await import('./build.js');
