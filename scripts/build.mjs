// Builds dist/ from nothing, and first installs the dependencies if this is a fresh clone.
import { execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

if (!existsSync('node_modules/typescript')) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
rmSync('dist', { recursive: true, force: true });
run('node node_modules/typescript/bin/tsc');
const command = JSON.parse(readFileSync('package.json', 'utf8')).bin.prewire;
// npm makes a command executable only when it first links it, and tsc has just written the file anew.
chmodSync(command, 0o755);

// The features are a Prewire library, built as anyone's would be. Of its generated modules, only the manifest is used.
run(`node ${command} build -p features`);
for (const name of readdirSync('dist/features/prewire'))
  if (name !== 'manifest.json') rmSync(join('dist/features/prewire', name), { recursive: true });
rmSync('dist/features/.prewire-outputs.json');
