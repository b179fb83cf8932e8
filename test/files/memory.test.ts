import { check, explain, getSchema, load, loadFile, loadFileSync, resolve } from '../../src';
import { failure, project } from '../support/project';
import { yaml5 } from '../support/versions';

const at = project({
  'conf/a.yml': 'disk a',
  'conf/b.yml': 'disk b',
  linked: { link: 'conf' },
  'conf/link.yml': { link: 'b.yml' },
});
const cwd = at();

test('files lie over the disk, and folders and globs list both', async () => {
  const files = { 'conf/b.yml': 'new b', './conf/c.yml': new TextEncoder().encode('new c') };
  const source = '[!import/sequence conf, !import/sequence "*/?.yml", !import/single linked/b.yml ]';
  const three = ['disk a', 'new b', 'new c'];
  expect(await load(source, { cwd, files })).toEqual([[...three, 'new b'], [...three, ...three], 'new b']);
});

test('every function that reads files takes them', async () => {
  const options = { cwd, files: { 'x/main.yml': 'a: !import/single a.yml', 'x/a.yml': '\uFEFF1' } };
  expect([await loadFile('x/main.yml', options), loadFileSync('x/main.yml', options)]).toEqual([{ a: 1 }, { a: 1 }]);
  expect(await check('x/main.yml', options)).toEqual({ problems: [], files: [at('x/main.yml'), at('x/a.yml')] });
  expect((await explain('x/main.yml', 'a', options)).steps[0]).toMatchObject({ file: at('x/a.yml'), line: 1 });
  expect(await resolve(yaml5.load('!import/single x/a.yml', { schema: getSchema({}, options) }))).toBe(1);
});

describe('with root: []', () => {
  const options = { cwd, root: [], files: { 'conf/c.yml': 'k: c' } };

  test('they are all that can be seen', async () => {
    const source = '!import/sequence [conf, "conf/*.yml", conf/c.yml#k, optional:conf/a.yml, optional:conf/none.yml]';
    expect(await load(source, options)).toEqual([{ k: 'c' }, { k: 'c' }, 'c']);
  });

  test.each(['conf/a.yml', 'conf/none.yml', 'linked/a.yml', 'package.json'])(
    '%s is refused, there or not',
    async (name) => {
      const { code, message } = await failure(load(`!import/text ${name}`, options));
      expect([code, /Did you mean "(?!\w+\/c\.yml)/.test(message)]).toEqual(['OUTSIDE_ROOT', false]);
    },
  );
});

test('a slip gets a suggestion from memory, and a large file is LIMIT', async () => {
  const files = { 'deep/er/settings.yml': 'ééé' };
  expect((await failure(load('!import/single deep/er/setings.yml', { cwd, files }))).message).toContain(
    '"deep/er/settings.yml"',
  );
  expect(await failure(loadFile('deep/er/settings.yml', { cwd, files, limits: { fileBytes: 5 } }))).toMatchObject({
    code: 'LIMIT',
  });
});

test('a module in memory can require another', async () => {
  const files = {
    'a.cjs': 'module.exports = require("./b") + require("node:path").posix.sep',
    'b.js': 'module.exports = "b"',
  };
  expect(await load('!import/single a.cjs', { cwd, files, allowCode: true })).toBe('b/');
});

test.each([
  [{ 'a/b': '', 'a/b/c.yml': '' }, /a\/b" is both/],
  [{ 'a/b/c.yml': '', 'a/b': '' }, /a\/b" is both/],
  [{ 'a.yml': { default: '' } }, /"a.yml" must be text or bytes, not a mapping/],
  [new Map(), /"files" must be a plain object/],
])('files of %j are a TypeError', async (files, message) => {
  await expect(load('1', { files } as object)).rejects.toThrow(message);
});
