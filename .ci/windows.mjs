// Runs the cases, and the tests that depend on the platform, in Node for Windows under Wine. It needs a build, `wine`
// and `micromamba`. Node and Wine's own files are installed once, in the temporary folder.
//
//   node .ci/windows.mjs [test file…]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const TESTS = [
  'test/tags/cases.test.ts',
  'test/files/windows.test.ts',
  'test/files/paths.test.ts',
  'test/files/packages.test.ts',
  'test/folder/entry-formats.test.ts',
];
const SHARED_RUNNERS = ['../shared/cases/run.mjs', '../shared/outside/node-config/run.mjs'];
const WANTED_CASES = '../shared/cases/wanted';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const tools = path.join(os.tmpdir(), 'yaml-fill-windows');
const nodeExe = path.join(tools, 'node/node.exe');

/** Wine shows the whole file system as the drive Z:. The tests' own folders are on C:. */
const onWindows = (file) => `Z:${path.resolve(checkout, file).replaceAll('/', '\\')}`;

const env = {
  ...process.env,
  WINEPREFIX: path.join(tools, 'prefix'),
  WINEDEBUG: '-all',
  // Without this, Wine asks whether to download .NET and a browser engine.
  WINEDLLOVERRIDES: 'mscoree=;mshtml=',
  LANG: 'C.UTF-8',
  NODE_PATH: onWindows('node_modules'),
};

/** Says whether a program succeeded. Its output goes through a file, as Node under Wine cannot write to a Linux pipe. */
function run(scratch, program, ...args) {
  const log = path.join(scratch, 'output.txt');
  const output = fs.openSync(log, 'w');
  const { status, error } = spawnSync(program, args, {
    cwd: checkout,
    env,
    stdio: ['ignore', output, output],
    timeout: 900_000,
  });
  fs.closeSync(output);
  process.stdout.write(fs.readFileSync(log));
  if (error) console.error(`${program}: ${error.message}`);
  return status === 0;
}

function install(scratch) {
  const done = path.join(tools, 'installed');
  if (fs.existsSync(done)) return;
  fs.rmSync(tools, { recursive: true, force: true });
  const fromCondaForge = ['--platform', 'win-64', '--override-channels', '-c', 'conda-forge', 'nodejs=22'];
  const steps = [
    ['micromamba', 'create', '-q', '-y', '-p', path.dirname(nodeExe), ...fromCondaForge],
    ['wineboot', '-i'],
    ['wine', 'winecfg', '-v', 'win10'],
  ];
  for (const step of steps) if (!run(scratch, ...step)) throw new Error(`"${step.join(' ')}" failed.`);
  fs.writeFileSync(done, '');
}

/** A Jest test file as a script for `node:test`, against the built package. Jest itself has binaries for Linux only here. */
async function compile(file, scratch) {
  const outfile = path.join(scratch, `${file.replaceAll('/', '-')}.cjs`);
  const builtPackage = {
    name: 'built package',
    setup: (bundler) =>
      bundler.onResolve({ filter: /\/src$/ }, () => ({ path: onWindows('dist/cjs/index.js'), external: true })),
  };
  await build({
    stdin: { contents: `require('./.ci/windows-jest.cjs'); require('./${file}');`, resolveDir: checkout },
    outfile,
    bundle: true,
    platform: 'node',
    packages: 'external',
    // Every test file is one folder below test/, so this leads to the checkout as their own folder does.
    define: { __dirname: JSON.stringify(onWindows('test/support')) },
    plugins: [builtPackage],
    logLevel: 'error',
  });
  return outfile;
}

const named = process.argv.slice(2);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-windows-run-'));
const failed = [];
try {
  install(scratch);
  const runOnWindows = (name, ...args) => {
    console.log(`On Windows: ${name}`);
    if (!run(scratch, 'wine', nodeExe, ...args)) failed.push(name);
  };
  for (const file of named.length > 0 ? named : TESTS) {
    runOnWindows(file, '--test-reporter=dot', onWindows(await compile(file, scratch)));
  }
  for (const runner of named.length > 0 ? [] : SHARED_RUNNERS) {
    if (fs.existsSync(path.join(checkout, runner))) runOnWindows(runner, onWindows(runner));
  }
  if (named.length === 0 && fs.existsSync(path.join(checkout, WANTED_CASES))) {
    env.CASES = WANTED_CASES;
    runOnWindows(WANTED_CASES, onWindows(SHARED_RUNNERS[0]));
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
console.log(failed.length === 0 ? 'Everything passes on Windows.' : `These fail on Windows: ${failed.join(', ')}`);
process.exitCode = failed.length === 0 ? 0 : 1;
