// `pkg:` beside Node's own `require.resolve`. Each file holds its own path, so its text says which one was found.
import fc from 'fast-check';
import { load, loadSync } from '../../src';
import { failure, node, project } from '../support/project';
import { seeded } from '../support/random';

const FILES = [
  ...['a.yml', 'b.yml', 'index.json', 'conf.json', 'a b.yml', 'c++/a.yml', '$&.yml'],
  ...['c/a.yml', 'c/x.prod.yml', 'c/c/a.yml', 'lib/index.js', 'lib.json', 'node_modules/a.yml'],
];
const SUBPATHS = [
  ...['', '/', '/a.yml', '/b.yml', '/conf', '/c', '/lib', '/lib/', '/c/a.yml', '/c/x.prod.yml', '/c/c/a.yml'],
  ...['/c++/a.yml', '/c/../a.yml', '/c/node_modules/a.yml', '/a%20b.yml', '/$&.yml', '/aXyml', '/only-outer.yml'],
];

const AWKWARD = [
  { exports: { './*.prod.yml': './a.yml', './c/*': './b.yml' } },
  { exports: { './c/*': './a.yml', './c/*.yml': './b.yml' } },
  { exports: { './*': './*', './c/*': null } },
  { exports: { './*': './*', './a.yml': null } },
  { exports: { './c++/*': './c++/*' } },
  { exports: { './*.yml': './*/*.yml' } },
  { exports: { './*/*': './a.yml' } },
  { exports: { './c/': './c/' } },
  { exports: { './a.yml': './c/../b.yml', './b.yml': '../outside.yml', './conf': './node_modules/a.yml' } },
  { exports: { './a.yml': './c/%2e%2E/b.yml', './b.yml': './a%20b.yml', './conf': './c%2fa.yml', '.': './a.yml?x' } },
  { exports: { node: { browser: './a.yml' }, default: './b.yml' } },
  { exports: { node: { default: null }, default: './b.yml' } },
  { exports: { node: [], default: './b.yml' } },
  { exports: ['a.yml', null, { browser: './a.yml' }, './b.yml'] },
  { exports: { '.': './a.yml', default: './b.yml' } },
  { exports: { 0: './a.yml', default: './b.yml' } },
  { exports: { './conf': './conf' } },
  { exports: './a.yml', main: 'b.yml' },
  { exports: {} },
  { exports: null, main: 'conf' },
  { main: 'lib' },
  { main: './lib/' },
  { main: 'missing' },
  { main: false },
  { main: '' },
  {},
];

const { target } = fc.letrec((tie) => ({
  target: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      './a.yml',
      './b.yml',
      './*',
      './c/*',
      './*.yml',
      './c/*/*.yml',
      './gone.yml',
      './c',
      'a.yml',
      '../a.yml',
    ),
    fc.constantFrom(null, false, './a.yml', './*'),
    fc.array(tie('target'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('node', 'default', 'browser', 'node-addons'), tie('target')),
  ),
}));
const key = fc.constantFrom(
  '.',
  './a.yml',
  './conf',
  './*',
  './c/*',
  './*.yml',
  './c*',
  './*.prod.yml',
  './c/*.yml',
  './c++/*',
);
// Node's versions disagree about `"exports": false`.
const anyExports = fc
  .oneof(target, fc.dictionary(key, target), fc.dictionary(key, target))
  .filter((one) => one !== false);
const RANDOM = fc.sample(fc.record({ exports: anyExports }), seeded(60));

test.each([
  ['awkward', AWKWARD],
  ['random', RANDOM],
])('%s manifests give the file that Node finds', (_, manifests) => {
  const names = manifests.map((_, index) => (index % 2 ? `@scope/p${index}` : `p${index}`));
  const paths = names.flatMap((name) => [
    ...FILES.map((file) => `app/node_modules/${name}/${file}`),
    `node_modules/${name}/only-outer.yml`,
  ]);
  const at = project({
    ...Object.fromEntries(paths.map((file) => [file, file])),
    ...Object.fromEntries(
      names.map((name, n) => [`app/node_modules/${name}/package.json`, JSON.stringify(manifests[n])]),
    ),
    'app/oracle.cjs': `
      const { readFileSync } = require('node:fs');
      const find = (name) => { try { return readFileSync(require.resolve(name), 'utf8'); } catch { return null; } };
      console.log(JSON.stringify(JSON.parse(readFileSync(0, 'utf8')).map(find)));`,
  });
  const specifiers = names.flatMap((name) => SUBPATHS.map((subpath) => name + subpath));
  const expected = JSON.parse(node([at('app/oracle.cjs')], { input: JSON.stringify(specifiers) }).stdout);
  const ours = (specifier) => {
    try {
      return loadSync(`!import/text "pkg:${specifier}"`, { cwd: at('app') });
    } catch (error) {
      if (!/^FILE_(?:NOT_FOUND|UNREADABLE)$/.test(error.code)) throw error;
      return null;
    }
  };

  const differences = specifiers
    .map((specifier, n) => ({
      specifier,
      manifest: manifests[Math.floor(n / SUBPATHS.length)],
      node: expected[n],
      ours: ours(specifier),
    }))
    .filter(({ node, ours }) => node !== ours);
  expect(differences).toEqual([]);
  expect(expected.filter(Boolean).length).toBeGreaterThan(40);
});

test('a folder of a package gives its files, or without any its main file', async () => {
  const cwd = project({
    'node_modules/preset/index.json': '{"from": "index"}',
    'node_modules/preset/conf/index.js': '',
    'node_modules/preset/conf/a.yml': 'from: folder',
  })();
  const source = "[!import/merge pkg:preset/conf , !import/merge 'pkg:preset/conf/*.yml', !import/merge pkg:preset ]";
  expect(await load(source, { cwd })).toEqual([{ from: 'folder' }, { from: 'folder' }, { from: 'index' }]);
});

test('require wins over import, and a package can name itself', async () => {
  const exports = { './a': { import: './esm.yml', require: './cjs.yml' }, './b': { import: './esm.yml' } };
  const cwd = project({
    'package.json': JSON.stringify({ name: 'own', exports }),
    'esm.yml': 'esm',
    'cjs.yml': 'cjs',
  })();
  expect(await load('!import/sequence [pkg:own/a, pkg:own/b]', { cwd })).toEqual(['cjs', 'esm']);
});

test('a main file outside the root is refused', async () => {
  const cwd = project({ 'node_modules/p/package.json': '{"main": "../../../far"}', '../far.json': '1' })();
  expect(await failure(load('!import/single pkg:p', { cwd }))).toMatchObject({ code: 'OUTSIDE_ROOT' });
});
