// What comparing the layers costs `check`. The peer is release 1.1.0, which did not compare them.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { node, timeInTurn } from './measure.mjs';
import { OPTION, opt } from './workloads.mjs';

const require = createRequire(import.meta.url);
const checkout = fileURLToPath(new URL('..', import.meta.url));
const RELEASE_COMMIT = 'ab0afe2';

/** A built checkout of release 1.1.0: the one that RELEASE_1_1 names, or else one made from this repository's history. */
function olderRelease(scratch) {
  if (process.env.RELEASE_1_1) return path.resolve(process.env.RELEASE_1_1);
  const folder = path.join(scratch, 'release');
  fs.mkdirSync(folder);
  const input = execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: checkout, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', folder], { input });
  // It has packages of its own, as today's may lack one that it needs. Installing them also builds it.
  execFileSync('npm', ['ci'], { cwd: folder, stdio: 'ignore' });
  return folder;
}

/** A stage over a default file. It changes a value of every service, and adds a key to each. */
function withStage(workload, firstKey = 'replicas') {
  const [base] = workload.files;
  const names = fs.readFileSync(base, 'utf8').match(/^service-\d+/gm);
  const stage = names.map((name) => `${name}:\n  replicas: 9\n  region: eu\n  resources:\n    memory: 1Gi\n`);
  const at = (name) => path.join(path.dirname(base), name);
  fs.writeFileSync(at('prod.yml'), stage.join('').replace('replicas', firstKey));
  fs.writeFileSync(at('staged.yml'), `!import/merge [${path.basename(base)}, prod.yml]\n`);
  return { entry: at('staged.yml') };
}

/** Rows for the benchmark. `make` writes the workloads. */
export function checkRows(make) {
  const inProcess = (makeWorkload) => async () => {
    const { entry } = makeWorkload();
    const runs = [checkout, olderRelease(make.folder)].map((folder) => () => require(folder).check(entry, { opt }));
    assert.deepStrictEqual(await runs[0](), await runs[1]());
    return timeInTurn(runs);
  };
  const command = () => {
    const { entry } = withStage(
      make.oneFile(0.005, () => 'http://localhost'),
      'replicsa',
    );
    const runs = [checkout, olderRelease(make.folder)].map(
      (folder) => () => node([path.join(folder, 'dist/cjs/cli.js'), 'check', entry], { stdio: 'pipe' }),
    );
    assert.match(runs[0](), /MISSPELT_KEY/);
    return timeInTurn(runs, { rounds: 41 });
  };
  return [
    ['The command `check` with no types, on a stage with a slip', command],
    ['`check` of a stage over 1 MB', inProcess(() => withStage(make.oneFile(1, OPTION)))],
    ['`check` of 1,000 merged files', inProcess(() => make.folderMerge(1000))],
  ].map(([name, measure]) => [name, 'release 1.1.0', 1.3, measure]);
}
