// What a user's bundler makes of the package.
import { buildSync } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { checkout, node, project } from '../support/project';

function bundle(contents, options = {}) {
  const { outputFiles, metafile, warnings } = buildSync({
    stdin: { contents, resolveDir: checkout },
    absWorkingDir: checkout,
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    ...options,
  });
  expect(warnings).toEqual([]);
  const files = Object.keys(Object.values(metafile.outputs)[0].inputs);
  return {
    text: outputFiles[0].text,
    packages: [...new Set(files.map((file) => /node_modules\/([^/]+)/.exec(file)?.[1]))],
  };
}

test.each(['browser', 'node'])('a bundle for %s has a second js-yaml only if it uses getSchema', (platform) => {
  const copiesWith = (names) =>
    bundle(`export { ${names} } from 'yaml-fill'`, { platform }).packages.filter((name) => name?.startsWith('js-yaml'));
  expect(copiesWith('loadFile, loadSync, openFile, check, dump, resolve')).toEqual(['js-yaml-4']);
  expect(copiesWith('getSchema').sort()).toEqual(['js-yaml', 'js-yaml-4']);
});

const classic = `[
  new yaml.Type('!point', { kind: 'scalar', resolve: (text) => text.includes(','), construct: (text) => text.split(',') }),
  new yaml.Type('!sum', { kind: 'sequence', construct: ([a, b]) => a + b }),
  new yaml.Type('!table', { kind: 'mapping', construct: (entries) => new Map(Object.entries(entries)) }),
]`;

test.each([
  ['js-yaml-3', `yaml.Schema.create(yaml.DEFAULT_SAFE_SCHEMA, ${classic})`],
  ['js-yaml-4', `yaml.DEFAULT_SCHEMA.extend(${classic})`],
  [
    'js-yaml',
    `yaml.YAML11_SCHEMA.withTags([
      yaml.defineScalarTag('!point', { resolve: (text) => (text.includes(',') ? text.split(',') : yaml.NOT_RESOLVED) }),
      yaml.defineSequenceTag('!sum', { create: () => [], addItem: (all, item) => void all.push(item), finalize: ([a, b]) => a + b }),
      yaml.defineMappingTag('!table', { create: () => new Map(), addPair: (map, key, value) => void map.set(key, value), has: (map, key) => map.has(key) }),
    ])`,
  ],
])('in a bundle, a baseSchema of %s gives the same without the option yaml as with it', (name, schema) => {
  const text = [
    'at: !point 1,2',
    'sum: !sum [1, 2]',
    'table: !table { 7: a, true: b, name: c }',
    'scalars: [2020-01-02, yes, 0o17, 017, 1_000, ~, "1", !!binary aGk=, !!timestamp 2021-01-01]',
    'empty:',
    'set: !!set { a, b }',
    '<<: !import/single part.yml',
    'port: !!int ${opt:port}',
  ].join('\n');
  const contents = `import * as yaml from '${name}';
    import { inspect } from 'node:util';
    import { loadSync } from 'yaml-fill';
    const options = { baseSchema: ${schema}, opt: { port: '80' }, files: { 'part.yml': 'to: !point 3,4' }, onWarning() {} };
    const attempt = (text, more) => { try { return inspect(loadSync(text, { ...options, ...more })); } catch (error) { return error.line; } };
    console.log(JSON.stringify([{}, { yaml }].map((more) => [attempt(${JSON.stringify(text)}, more), attempt('\\na: !point x', more)])));`;
  const file = project({ 'app.mjs': bundle(contents, { platform: 'node' }).text })('app.mjs');
  const [without, withYaml] = JSON.parse(node([file], { cwd: path.dirname(file) }).stdout);
  expect(without).toEqual(withYaml);
  expect(without).toEqual([expect.stringMatching(/sum: 3,.*to: \[ '3', '4' \]/s), 2]);
});

// Naming any condition turns off "module", so the bundler takes the files that Node itself would run.
test.each(['cjs', 'esm'])('it bundles as %s for a bundler that does not know the condition "module"', (format) => {
  const contents = `import { getSchema, loadSync } from 'yaml-fill';
    console.log(typeof getSchema(), loadSync('!import/merge "{m,n}*.yml"'));`;
  const at = project({ 'main.yml': 'found' });
  const file = at(format === 'cjs' ? 'app.cjs' : 'app.mjs');
  fs.writeFileSync(file, bundle(contents, { platform: 'node', format, conditions: [] }).text);
  expect(node([file], { cwd: at() })).toEqual({ status: 0, stdout: 'object found\n', stderr: '' });
});

const SHARED = `import config, { get } from 'yaml-fill/config';
  import required from './required.cjs';
  console.log(config === required, get('port'), required.port);`;

test.each(['no bundle', 'esm', 'cjs'])('import and require give the one drop-in, with %s', (format) => {
  const at = project({
    'app.mjs': SHARED,
    'required.cjs': "module.exports = require('yaml-fill/config');",
    'config/default.json': '{ "port": 1, /* comments need json5 */ }',
    'config/local.yml': 'port: 2',
    'node_modules/yaml-fill': { link: checkout },
  });
  const file = at(format === 'cjs' ? 'app.cjs' : 'app.mjs');
  if (format !== 'no bundle') {
    fs.writeFileSync(
      file,
      bundle('', { stdin: { contents: SHARED, resolveDir: at() }, platform: 'node', format }).text,
    );
    fs.unlinkSync(at('node_modules/yaml-fill'));
  }
  expect(node([file], { cwd: at(), env: {} })).toEqual({ status: 0, stdout: 'true 2 2\n', stderr: '' });
});
