import path from 'node:path';
import { checkout, node, project } from '../support/project';

const installed = (name) => ({ link: path.join(checkout, 'node_modules', name) });
const FILES = {
  'config/default.yml': 'db: { host: a, port: 1, none: null }\nlist: [{ a: 1 }]\nday: 2024-01-15',
  'config/production.json': '{ "db": { "host": "b" } }',
  'config/custom-environment-variables.yml': 'db: { host: DB_HOST }',
  'more/default.yml': 'db: { port: 2 }',
};
const app = (files = {}) => project({ 'node_modules/yaml-fill': { link: checkout }, ...FILES, ...files });

/** Runs a script with `config` in it. It may call `attempt`, which gives the start of an error's message. */
function run(name, at, script, { env = {}, args = [] } = {}) {
  const program = `
    const Module = require('module'), { _load } = Module;
    Module._load = (id, ...rest) => id === 'js-yaml' ? _load(${JSON.stringify(installed('js-yaml-4').link)}, ...rest) : _load(id, ...rest);
    const attempt = (run) => { try { return run(); } catch (error) { return error.message.split('. ')[0]; } };
    const config = require(${JSON.stringify(name)});
    console.log(require('util').inspect((() => { ${script} })(), { depth: 9 }));`;
  return node(['-e', program, 'app', ...args], { cwd: at(), env: { HOST: 'web', ...env } });
}

describe('beside node-config 3.3, the drop-in gives the same', () => {
  const rows: [string, string, object?][] = [
    [
      'values',
      `const { db, list } = config; return [config.get('db.port'), db.host, list, config.get(['db', 'none'])]`,
    ],
    [
      'paths into lists',
      `return ['list.0.a', 'list.length', 'db.host.length', 'db.none.x', ''].map((p) => attempt(() => config.get(p)))`,
    ],
    ['answers of has', `return ['db', 'db.none', 'db.no', 'no.no', null, undefined].map((path) => config.has(path))`],
    [
      'methods on mappings',
      `const db = config.get('db'); return [db.get('port'), db.has('x'), config.db.get('host'), Object.keys(db)]`,
    ],
    ['messages', `return [attempt(() => config.get('db.prot')), attempt(() => config.get())]`],
    ['dates', `return [config.day, config.util.toObject().day]`],
    [
      'freezing',
      `config.db.port = 5; const { db, list } = config; config.has('db'); db.port++; config.get('db');
       const tries = [() => (config.db.port = 7), () => (config.db.more = 1), () => list.push(1)];
       return [tries.map(attempt), Object.isFrozen(config.db), (config.list = list, db.port = 9, list[0].a = 2, db), list]`,
    ],
    [
      'mutations',
      `config.get('db').port = 7; config.get('list').push(1); return [config.get('db.port'), config.list]`,
      { env: { ALLOW_CONFIG_MUTATIONS: 'y' } },
    ],
    ['spies', `config.get('db'); config.get = () => 'spy'; return config.get('db')`],
    [
      'folders',
      `return config.util.toObject()`,
      { env: { NODE_CONFIG_DIR: ['./config', 'missing', 'more'].join(path.delimiter) } },
    ],
    [
      'arguments and sources',
      `const names = ['NODE_ENV', 'NODE_CONFIG_ENV', 'NODE_CONFIG_DIR', 'NODE_CONFIG', 'HOSTNAME', 'NODE_APP_INSTANCE', 'PATH'];
       return [config.util.toObject(config.db), names.map(config.util.getEnv), config.util.getConfigSources().map((one) => (one.original ? one : one.name))]`,
      {
        env: { NODE_ENV: 'test', NODE_CONFIG: '{"db":{"port":3,"x":3}}' },
        args: ['--NODE_ENV=production', '--NODE_CONFIG={"db":{"port":4}}'],
      },
    ],
    [
      'other folders',
      `return [config.util.loadFileConfigs('./more'), config.util.getConfigSources().length]`,
      { env: { NODE_CONFIG: '{"x":1}' } },
    ],
    [
      'copies and merges',
      `const { cloneDeep, extendDeep } = config.util; class Kind { a = [1] }
       const source = { a: { b: [1, { c: /x/g }] }, d: new Date(0), e: Buffer.from('e'), k: new Kind(), get g() { return this.a.b.length } };
       const copy = cloneDeep(source), merged = extendDeep({ a: { z: 1, b: [2, 2, 2] }, k: 1, u: 1 }, source, null, { u: undefined });
       return [copy, merged, copy.a.b[1] === source.a.b[1], merged.a.b === source.a.b, cloneDeep(source, 1).a === source.a, cloneDeep(config.get('db'))]`,
    ],
  ];
  test.each(rows.map(([name, script, how]) => [name, script, how]))('%s', (_, script, how: object) => {
    const at = app();
    const expected = run(installed('config-3').link, at, script, how);
    expect(expected.status).toBe(0);
    expect(run('yaml-fill/config', at, script, how)).toEqual(expected);
  });

  test.each([
    [{ NODE_ENV: 'staging' }, "NODE_ENV value of 'staging' did not match"],
    [{ NODE_CONFIG_ENV: 'default' }, "NODE_CONFIG_ENV value of 'default' is ambiguous"],
    [{ NODE_APP_INSTANCE: '7' }, "NODE_APP_INSTANCE value of '7' did not match"],
  ])('warning for %j, which strict mode makes an error', (env, message) => {
    const at = app();
    for (const name of [installed('config-3').link, 'yaml-fill/config']) {
      expect(run(name, at, '', { env })).toMatchObject({
        status: 0,
        stderr: expect.stringContaining(`WARNING: ${message}`),
      });
      expect(run(name, at, '', { env: { ...env, NODE_CONFIG_STRICT_MODE: '1' } })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`FATAL: ${message}`),
      });
    }
  });
});

describe('the drop-in', () => {
  const dropIn = (files, script = '', env = {}) => run('yaml-fill/config', app(files), script, { env });

  test('reads imports and variables, from anywhere', () => {
    const files = {
      '../far.yml': 'far',
      'config/local.yml': 'a: !import/single ../../far.yml\nb: ${self:db.host}-${env:B}',
    };
    expect(dropIn(files, 'return config.a + config.b', { B: 'b' })).toMatchObject({ stdout: "'fara-b'\n", stderr: '' });
  });

  test('warns of what node-config passes over, and goes on', () => {
    const files = { 'config/local.yml': { link: 'gone.yml' } };
    const { stdout, stderr } = dropIn(files, 'return config.db.port', { NODE_CONFIG: '{hunter2' });
    expect(stdout).toBe('1\n');
    expect(stderr).toMatch(/^WARNING: \$NODE_CONFIG is malformed.*\nWARNING: .*local\.yml.* symbolic link.*\n$/);
  });

  test('skips a file that git-crypt has locked, only if it is asked to', () => {
    const files = { 'config/local.yml': Buffer.from('\0GITCRYPT\0\xff\xfe\x01', 'latin1') };
    expect(dropIn(files, 'return config.db.port', { CONFIG_SKIP_GITCRYPT: '1' }).stdout).toBe('1\n');
    expect(dropIn(files)).toMatchObject({ status: 1, stderr: expect.stringContaining('local.yml') });
  });

  test('warns of an empty configuration', () => {
    const env = { NODE_CONFIG_DIR: 'missing' };
    expect(dropIn({}, 'return config.has("a")', env)).toMatchObject({
      stdout: 'false\n',
      stderr: expect.stringContaining('WARNING: No configurations found'),
    });
    expect(dropIn({}, '', { ...env, SUPPRESS_NO_CONFIG_WARNING: 'y' }).stderr).toBe('');
  });

  const deferring = { 'config/local.js': 'exports.a = { b: require("config/defer").deferConfig(() => 1) }' };
  test.each([
    [
      'config/defer',
      { ...deferring, 'node_modules/config': installed('config-3') },
      '',
      {},
      /"a\.b" uses config\/defer.*\$\{self:/,
    ],
    ['config/defer, once uninstalled', deferring, '', {}, /has no config\/defer.*\$\{self:/],
    ['yaml-fill/config/defer', {}, 'require("yaml-fill/config/defer")', {}, /config\/defer: .*\$\{self:/],
    ['setModuleDefaults', {}, 'config.util.setModuleDefaults("a", {})', {}, /no util\.setModuleDefaults.*default\.yml/],
    ['NODE_CONFIG_PARSER', {}, '', { NODE_CONFIG_PARSER: 'x.js' }, /NODE_CONFIG_PARSER.*loaders/],
    ['TOML', { 'config/local.toml': '' }, '', {}, /local\.toml.*loaders/],
  ])('says what to use for %s', (_, files, script, env, message) => {
    expect(dropIn(files, script, env)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('is one object for import and require', () => {
    const at = app({
      'main.mjs': `import config, { get, has, util } from 'yaml-fill/config';
        import * as whole from 'yaml-fill/config';
        import { createRequire } from 'node:module';
        console.log(config === createRequire(import.meta.url)('yaml-fill/config'), get('db.port'), whole.has('db'), util === config.util);`,
    });
    expect(node(['main.mjs'], { cwd: at(), env: {} })).toMatchObject({ stdout: 'true 1 true true\n' });
  });

  const body = `test('it', () => {
    expect(config.get('db')).toEqual({ host: 'js', port: 1, none: null });
    expect(config.get('day')).toBeInstanceOf(Date);
    mocks.spyOn(config, 'get').mockReturnValue('spy');
    expect(config.get('db')).toBe('spy');
  });`;
  test.each([
    [
      'jest',
      ['jest/bin/jest.js', '-i', '--config', '{"transform":{}}'],
      'a.test.js',
      "const config = require('yaml-fill/config'), mocks = jest;",
    ],
    [
      'vitest',
      ['vitest/vitest.mjs', 'run', '--globals'],
      'a.test.mjs',
      "import config from 'yaml-fill/config'; const mocks = vi;",
    ],
  ])('works inside %s', (_, [runner, ...args], name, head) => {
    const at = app({ [name]: head + body, 'config/test.js': 'module.exports = { db: { host: "js" } }' });
    const { status, stdout, stderr } = node([installed(runner).link, ...args, name], {
      cwd: at(),
      env: { NO_COLOR: '1' },
    });
    expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: expect.stringContaining('1 passed') });
  });

  test('runs the example', () => {
    const cwd = path.join(checkout, 'examples/node-config');
    const env = { NODE_ENV: 'production', PORT: '9000' };
    expect(node(['main.cjs'], { cwd, env }).stdout).toBe('Serving on port 9000, with the database at localhost:5432\n');
  });
});

describe('the types of the drop-in', () => {
  const compilerOptions = { strict: true, noEmit: true, module: 'node16', types: [], lib: ['es2022'] };
  const compile = (at) => node([installed('typescript/bin/tsc').link], { cwd: at() });
  const tsconfig = { 'tsconfig.json': JSON.stringify({ compilerOptions }) };

  test('are those of @types/config, without the setting "types"', () => {
    const use = `const port: number = config.get<number>('any.path'), host: string = config.get('db.host');
      const db: IConfig = config.get<IConfig>('db'), sources: IConfigSource[] = config.util.getConfigSources();
      const { list } = config, whole: IConfig = config;
      // @ts-expect-error
      const wrong: string = config.get<number>('db.port');`;
    const head = "import config, { type IConfig, type IConfigSource } from 'yaml-fill/config';";
    expect(compile(app({ ...tsconfig, 'a.cts': head + use, 'b.mts': head + use }))).toMatchObject({
      stdout: '',
      status: 0,
    });
  });

  test('know each key path, with the setting "types"', () => {
    const use = `import config, { type IConfig } from 'yaml-fill/config';
      const port: number = config.get('db.port'), host: string = config.get('db').get('host'), a: number = config.get('list.0.a');
      const { db } = config, plain: number = db.port, old: string = config.get<string>('db.host'), has: boolean = config.has('x');
      const options: { host: string; port: number } = config.get('db'), names: Record<string, string> = config.get('names');
      const only: boolean = config.get('only'), first: string = config.get('codes.404'), whole: IConfig = config;
      // @ts-expect-error
      const wrong: string = config.get('db.port');
      // @ts-expect-error
      const numbers: Record<string, number> = config.get('names');
      const { a: name } = config.get('names'), upper = name.toUpperCase(), values: string[] = Object.values(config.get('names'));
      // @ts-expect-error
      name.toFixed();
      // @ts-expect-error
      config.get('db.prot');
      // @ts-expect-error
      config.get<number>('db.prot');
      // @ts-expect-error
      config.db.prot;`;
    const at = app({
      ...tsconfig,
      'package.json': JSON.stringify({ 'yaml-fill': { entry: 'config', types: 'config-types.ts' } }),
      'node_modules/typescript': installed('typescript'),
      'config/default.yaml': 'names: { a: x, b: y }\ncodes: { 404: gone }',
      'config/test.yml': 'only: true',
      'a.cts': use,
      'b.mts': use,
    });
    expect(node([path.join(checkout, 'dist/cjs/cli.js'), 'types'], { cwd: at(), env: {} })).toMatchObject({
      status: 0,
    });
    expect(compile(at)).toMatchObject({ stdout: '', status: 0 });
  });
});
