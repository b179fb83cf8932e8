// Rows for a new process, and for the size of a bundle. They use the package from node_modules, as a program does.
import assert from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { node, timeInTurn } from './measure.mjs';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const installed = (name) => path.join(checkout, 'node_modules', name);

const READ = "require('js-yaml-4').load(require('node:fs').readFileSync(file, 'utf8'))";
const FILES = "['config/default.yml', 'config/local.yml']";
const PRINT = "const print = (config) => require('node:fs').writeSync(1, String(config['service-1'].replicas));";
const commonJs = (code) => ['cjs', `${PRINT}\n${code}`];

/** Each program merges the two files, and shows that it has the one value that the later file changes. */
const PROGRAMS = {
  require: commonJs("require('yaml-fill').loadFile('config/main.yml').then(print);"),
  import: [
    'mjs',
    `import { loadFile } from 'yaml-fill';
    const config = await loadFile('config/main.yml');
    process.getBuiltinModule('node:fs').writeSync(1, String(config['service-1'].replicas));`,
  ],
  'drop-in': commonJs("print({ 'service-1': require('yaml-fill/config').get('service-1') });"),
  'js-yaml': commonJs(`print(Object.assign(...${FILES}.map((file) => ${READ})));`),
  convict: commonJs(`const convict = require('convict');
    convict.addParser({ extension: 'yml', parse: require('js-yaml-4').load });
    print(convict({}).loadFile(${FILES}).getProperties());`),
  'node-config 3': commonJs("print({ 'service-1': require('config-3').get('service-1') });"),
  'node-config 5': commonJs("print(require('config'));"),
  c12: commonJs(`import('c12')
    .then(({ loadConfig }) => loadConfig({ configFile: ${FILES}[1], overrides: { extends: require('node:path').resolve(${FILES}[0]) }, rcFile: false }))
    .then(({ config }) => print(config));`),
};

/** A project with the two files in config/. node-config 3.3 is copied, so that it finds the js-yaml given here. */
function projectWith(make, jsYaml) {
  const folder = make.twoLayers();
  const target = (name) => path.join(folder, 'node_modules', name);
  fs.cpSync(installed('config-3'), target('config-3'), { recursive: true });
  fs.symlinkSync(checkout, target('yaml-fill'));
  fs.symlinkSync(installed(jsYaml), target('js-yaml'));
  for (const name of ['js-yaml-4', 'json5', 'config', 'convict', 'c12']) fs.symlinkSync(installed(name), target(name));
  return folder;
}

const processes = (commands, options) =>
  timeInTurn(
    commands.map((args) => () => node(args, options)),
    { rounds: 61, warmUps: 2 },
  );

export function startUpRows(make) {
  const firstLoad =
    (ours, theirs, jsYaml = 'js-yaml-4') =>
    () => {
      const options = { cwd: projectWith(make, jsYaml), env: {} };
      const commands = [ours, theirs].map((name, index) => {
        const [extension, code] = PROGRAMS[name];
        const file = path.join(options.cwd, `${index}.${extension}`);
        fs.writeFileSync(file, code);
        assert.strictEqual(node([file], options), '9');
        return [file];
      });
      return processes(commands, options);
    };

  const requireOnly = (env) => () =>
    processes(
      [
        ['-e', "require('yaml-fill').loadFile"],
        ['-e', '0'],
      ],
      { cwd: checkout, env },
    );

  async function command() {
    const { load } = await import('js-yaml-4');
    const { entry } = make.repeatedImports(1, 1);
    const scripts = [path.join(checkout, 'dist/cjs/cli.js'), fs.realpathSync(installed('.bin/yimp'))];
    const commands = scripts.map((script) => [script, '-i', entry]);
    assert.deepStrictEqual(...commands.map((args) => load(node(args, { cwd: checkout }))));
    return processes(commands, { cwd: checkout });
  }

  return [
    ['Two small files, by `require`', 'js-yaml 4 alone', 1.15, firstLoad('require', 'js-yaml')],
    ['Two small files, by `require`', 'convict', 1, firstLoad('require', 'convict')],
    ['Two small files, by `require`', 'node-config 5', undefined, firstLoad('require', 'node-config 5')],
    ['Two small files, by `require`', 'c12', undefined, firstLoad('require', 'c12')],
    ['Two small files, by `import`', 'js-yaml 4 alone, by `require`', 1.35, firstLoad('import', 'js-yaml')],
    ['Two small files, by the drop-in', 'node-config 3.3 on js-yaml 4', 1, firstLoad('drop-in', 'node-config 3')],
    [
      'Two small files, by the drop-in',
      'node-config 3.3 on js-yaml 5',
      undefined,
      firstLoad('drop-in', 'node-config 3', 'js-yaml'),
    ],
    ["`require('yaml-fill').loadFile`, no load", 'bare `node`', 1.5, requireOnly(process.env)],
    ['The same, with an empty environment', 'bare `node`', 1.5, requireOnly({})],
    ['The command on two small files', '`yimp`', 0.55, command],
  ];
}

async function bundleSizes() {
  const { buildSync } = await import('esbuild');
  return ["export { loadFile } from 'yaml-fill'", "export { load } from 'js-yaml-4'"].map((contents) => {
    const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false };
    return buildSync({ stdin: { contents, resolveDir: checkout }, ...options }).outputFiles[0].contents.length / 1000;
  });
}

export const bundleRows = [['`loadFile` for a browser, minified', 'js-yaml 4 alone', '220 kB', bundleSizes, 'kB']];
