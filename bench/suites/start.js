// Where the time of `npm start` goes: a profile of each notebook's run on one thread, summed by the kind of work.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { showTable } from 'tickbook';
import { inputPath } from '../peers.js';
import { MAX_SHARE_OF_A_STEP } from '../tables.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A sample belongs to the first step that matches a function, or a file, on its stack. */
const STEPS = {
  'compiling cells': /typescript\.js|code-cache\.js/,
  'drawing charts': /\/vega|^renderSvg /,
  'fitting CAESar': /^estimateCaesar /,
  'fitting CAViaR': /^estimateCaviar /,
  'training networks': /^learn /,
  'fitting GAS and GARCH': /^(search|maximiseLikelihood) /,
  'drift bursts': /^(driftBursts|scanDriftBursts|criticalValues) /,
  backtests: /^(runTests|testZeroMean|encompassing|modelConfidenceSet) /,
  'covariance and its simulation': /^(resultOf|generateRandomPath|regularise) /,
  'collecting garbage': /^\(garbage collector\)/,
  'other work of cells': /^(runScript|runJobsAsync|schedule|compareModels) | tickbook:/,
  'starting, reading and saving': /./,
};

function profileOf(file) {
  const [folder, name] = [inputPath('start'), basename(file, '.ipynb')];
  const flags = ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${name}.cpuprofile`];
  const command = [
    'dist/kernel/cli/main.js',
    'run',
    `notebooks/${file}`,
    '--threads',
    '1',
    '--out',
    join(folder, `${name}.html`),
  ];
  execFileSync(process.execPath, [...flags, ...command], { cwd: ROOT, stdio: 'ignore' });
  return JSON.parse(readFileSync(join(folder, `${name}.cpuprofile`), 'utf8'));
}

/** Adds to the seconds of each step. */
function addProfile({ nodes, samples, timeDeltas }, seconds) {
  const patterns = Object.values(STEPS);
  const steps = new Map();
  // A node is listed before its children.
  for (const { id, callFrame, children = [] } of nodes) {
    const own = patterns.findIndex((pattern) => pattern.test(`${callFrame.functionName} ${callFrame.url}`));
    steps.set(id, Math.min(own, steps.get(id) ?? own));
    for (const child of children) steps.set(child, steps.get(id));
  }
  samples.forEach((id, i) => (seconds[steps.get(id)] += timeDeltas[i] / 1e6));
}

export default [];

export function check() {
  const seconds = Object.keys(STEPS).map(() => 0);
  const total = () => seconds.reduce((sum, each) => sum + each);
  const notebooks = readdirSync(join(ROOT, 'notebooks')).filter((file) => file.endsWith('.ipynb'));
  const byNotebook = notebooks.map((notebook) => {
    const before = total();
    addProfile(profileOf(notebook), seconds);
    return { notebook, seconds: total() - before };
  });
  const bySteps = Object.keys(STEPS).map((step, i) => ({ step, seconds: seconds[i] }));
  for (const rows of [byNotebook, bySteps]) {
    const shown = rows.map((row) => ({ ...row, percent: (100 * row.seconds) / total() }));
    console.log(`${showTable(shown, { digits: 2 })}\n`);
  }
  // A step without time has lost its function, to another name.
  return seconds.every((each) => each > 0 && each <= MAX_SHARE_OF_A_STEP * total());
}
