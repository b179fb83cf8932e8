// Installs the package outside the checkout, as a user would, and runs fixtures/consumer against it.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import webpack from 'webpack';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'yaml-fill-package-'));
const tool = (name) => path.join(checkout, 'node_modules/.bin', name);
const { devDependencies } = JSON.parse(fs.readFileSync(path.join(checkout, 'package.json'), 'utf8'));

function run(cwd, file, ...args) {
  try {
    return execFileSync(file, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${[file, ...args].join(' ')} failed in ${cwd}:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

function pack() {
  run(checkout, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = path.join(scratch, fs.readdirSync(scratch)[0]);
  const extras = run(scratch, 'tar', '-tzf', tarball)
    .split('\n')
    .filter(
      (name) =>
        name &&
        !/^package\/(?:dist\/.*(?:\.[cm]?js|\.d\.ts|package\.json)|README\.md|LICENSE|package\.json)$/.test(name),
    );
  assert.deepStrictEqual(extras, [], 'The tarball holds only what runs, the README and the licence.');
  run(checkout, tool('publint'), 'run', '--strict', tarball);
  run(checkout, tool('attw'), tarball);
  return tarball;
}

function tryAsUser(origin, spec, peer, ...partners) {
  const folder = fs.mkdtempSync(path.join(scratch, 'user-'));
  fs.cpSync(path.join(checkout, 'fixtures/consumer'), folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--prefer-offline', spec, `js-yaml@${peer}`, ...partners);

  run(folder, 'node', 'esm.mjs');
  run(folder, 'node', 'commonjs.cjs');
  run(folder, 'node', 'drop-in.mjs');
  run(folder, tool('jest'), '--testPathIgnorePatterns', 'vitest');
  run(folder, tool('vitest'), 'run', '--globals', '--dir', 'vitest');
  assert.strictEqual(run(folder, 'node_modules/.bin/yaml-fill', 'imports.yml'), "a:\n  name: !!str '{name}'\n");

  const tsc = (...args) =>
    run(
      folder,
      'node',
      path.join(checkout, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--exactOptionalPropertyTypes',
      '--target',
      'es2022',
      ...args,
    );
  for (const extension of ['mts', 'cts'])
    fs.copyFileSync(path.join(folder, 'typed.ts'), path.join(folder, `typed.${extension}`));
  tsc('--lib', 'es2022', '--module', 'nodenext', 'typed.mts', 'typed.cts');
  for (const compiled of ['typed.mjs', 'typed.cjs']) run(folder, 'node', compiled);
  const bundler = ['--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit'];
  tsc('--lib', 'es2022', ...bundler, 'typed.ts');
  if (partners.length > 0) tsc(...bundler, '--skipLibCheck', 'partners.ts');

  // The design's own cases, where they lie beside the checkout. Some use tags that js-yaml 3 cannot express.
  const cases = path.join(checkout, '../shared/cases/run.mjs');
  const shared =
    fs.existsSync(cases) && !peer.startsWith('3') ? ` Shared cases: ${run(folder, 'node', cases).trim()}.` : '';
  console.log(
    `From ${origin}, with js-yaml ${peer}: ESM, CommonJS, TypeScript, Jest, Vitest, the drop-in and the command work.${shared}`,
  );
  return folder;
}

/** Each makes one file, with no setting beyond the target and the format, and gives its warnings. */
const BUNDLERS = {
  async esbuild(entry, outfile) {
    const format = outfile.endsWith('.mjs') ? 'esm' : 'cjs';
    return (await build({ entryPoints: [entry], bundle: true, platform: 'node', format, outfile })).warnings;
  },
  async webpack(entry, file) {
    const module = file.endsWith('.mjs');
    const { compilation } = await promisify(webpack)({
      entry,
      mode: 'production',
      target: 'node20',
      experiments: { outputModule: module },
      output: { path: path.dirname(file), filename: path.basename(file), module },
    });
    const scripts = Object.keys(compilation.assets).filter((name) => !name.endsWith('.LICENSE.txt'));
    assert.deepStrictEqual(scripts, [path.basename(file)]);
    return [...compilation.warnings, ...compilation.errors];
  },
};

/** Bundles for Node by both tools, from both kinds of entry and into both formats. No package is installed beside them. */
async function tryBundled(folder) {
  const entries = {
    'entry.mjs': `import * as ours from 'yaml-fill';
      import config, { get } from 'yaml-fill/config';
      import run from './bundled.cjs';
      run(ours, config, get);`,
    'entry.cjs': `const config = require('yaml-fill/config');
      require('./bundled.cjs')(require('yaml-fill'), config, config.get);`,
  };
  const out = fs.mkdtempSync(path.join(scratch, 'bundles-'));
  for (const [name, code] of Object.entries(entries)) {
    const entry = path.join(folder, name);
    fs.writeFileSync(entry, code);
    for (const [tool, bundle] of Object.entries(BUNDLERS)) {
      for (const extension of ['mjs', 'cjs']) {
        const file = path.join(out, `${tool}-${name}.${extension}`);
        assert.deepStrictEqual(await bundle(entry, file), [], `Bundling ${file} gives no warning.`);
        assert.strictEqual(run(folder, 'node', file), 'object [[1,2],"/","from .env"] 6543 6543 true\n', file);
      }
    }
  }
  console.log('Bundles by esbuild and webpack work, from and into ESM and CommonJS.');
}

try {
  const tarball = pack();
  const partners = ['zod', 'valibot'].map((name) => `${name}@${devDependencies[name]}`);
  for (const peer of ['3.14.0', '3', '4.1.0', '5.1.0']) tryAsUser('the tarball', tarball, peer);
  tryAsUser('the tarball', tarball, '4', '@types/js-yaml@4', ...partners);
  await tryBundled(tryAsUser('the tarball', tarball, '5', ...partners));
  tryAsUser('git', `git+${pathToFileURL(checkout).href.replace(/\/$/, '')}`, '5');
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
