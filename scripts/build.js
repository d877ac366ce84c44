// Compiles the TypeScript into build/, and makes dist/ from that, the AssemblyScript kernels and the tables of numbers.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import { buildKernels } from './build-kernels.js';
import { bundleLibrary } from './bundle.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

const { status } = spawnSync(process.execPath, [tsc, '-p', root], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
for (const file of globSync(['kernel/**', 'lib/**/*.d.ts'], { cwd: join(root, 'build') }))
  cpSync(join(root, 'build', file), join(root, 'dist', file));
await bundleLibrary(root);
if (!(await buildKernels(root))) process.exit(1);
for (const table of globSync('lib/**/*.txt', { cwd: root })) cpSync(join(root, table), join(root, 'dist', table));
