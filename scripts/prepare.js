// Builds the package when npm installs or packs it.
//
// `npm install -g GIT-URL` prepares its temporary clone with a second `npm install`, which inherits -g. So instead of
// giving the clone its dependencies, that puts a link to the clone where the package is about to be unpacked. Both are
// put right here. What npm unpacked there meanwhile would be lost; but it unpacks a package that has
// bundleDependencies before all others, which is the only reason why package.json has one.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const { env } = process;

function npm(...args) {
  const { status } = spawnSync(process.execPath, [env.npm_execpath, ...args], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** The link that `npm link` or `npm install -g .` makes to a checkout is meant, and stays. */
function replaceLinkToTemporaryClone() {
  if (!env._PACOTE_NO_PREPARE_ || !basename(root).startsWith('git-clone')) return;
  const place = join(env.npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/tickbook');
  if (!existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== root) return;
  unlinkSync(place);
  mkdirSync(place);
}

if (env.npm_config_global === 'true' || env.npm_config_location === 'global') {
  replaceLinkToTemporaryClone();
  if (!existsSync(join(root, 'node_modules')))
    npm('ci', '--no-global', '--location=project', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}
await import('./build.js');
(await import('./table-types.js')).writeTableTypes(root);
