import fs from 'node:fs';
import path from 'node:path';
import { check, explain, loadFile, loadFileSync, openFile } from '../../src';
import { read } from '../../src/compat/yaml-import';
import { cli, codesOf, command, failure, gate, node, project } from '../support/project';

const inConfig = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`config/${name}`, text]));
const folder = (files) => project(inConfig(files))('config');
const MAP = 'custom-environment-variables.yml';
const placesOf = (problems) => problems.map(({ code, file, line }) => `${code} ${path.basename(file)}:${line}`);

describe('the layers', () => {
  test('come in order, and lists are replaced', async () => {
    const names = ['default', 'prod', 'web', 'web-prod', 'web.example', 'web.example-prod', 'local', 'local-prod'];
    const all = names.flatMap((name) => [name, `${name}-2`]);
    const config = folder(
      Object.fromEntries(all.map((name) => [`${name}.yml`, `seen: !append [${name}]\nlast: [${name}]`])),
    );
    const env = { NODE_ENV: 'prod', HOSTNAME: 'web.example', NODE_APP_INSTANCE: '2' };
    expect(await loadFile(config, { env })).toEqual({ seen: all, last: ['local-prod-2'] });
  });

  test.each([
    [{ stage: 'a' }, { NODE_CONFIG_ENV: 'b', NODE_ENV: 'c' }, 'a'],
    [{}, { NODE_CONFIG_ENV: 'b', NODE_ENV: 'c' }, 'b'],
    [{}, { NODE_CONFIG_ENV: '', NODE_ENV: 'c' }, 'c'],
    [{}, {}, 'development'],
  ])('with the opt %j and the environment %j are those of the stage %s', (opt, env, stage) => {
    const files = ['a', 'b', 'c', 'development'].map((name) => [`${name}.yml`, `file: ${name}`]);
    const config = folder({ 'default.yml': 'stage: ${opt:stage}', ...Object.fromEntries(files) });
    expect(loadFileSync(config, { opt, env })).toEqual({ stage, file: stage });
  });

  test('have the whole language, and overrides go over them', async () => {
    const config = folder({
      'default.yml':
        'db: !import/single parts/db.yml\nurl: pg://${self:db.host}:${self:db.port}\nold: 1\nday: 2024-01-15',
      'parts/db.yml': '{ host: a, port: 1 }',
      'development.json': '{ "db": { "host": "${env:H}" }, /* a comment */ }',
      'local.yml': 'old: !reset',
    });
    expect(await loadFile(config, { env: { H: 'b' }, overrides: ['db.port=2'] })).toEqual({
      db: { host: 'b', port: 2 },
      url: 'pg://b:2',
      day: '2024-01-15',
    });
  });

  test('may be in memory, or outside the root', async () => {
    const files = { '/app/config/default.yml': 'a: 1', '/app/config/development.yml': 'b: 2' };
    expect(await loadFile('/app/config', { files, env: {} })).toEqual({ a: 1, b: 2 });
    expect(await loadFile(folder({ 'default.yml': 'a: 1' }), { root: project()() })).toEqual({ a: 1 });
  });

  test('may not be links that lead outside the root', async () => {
    const at = project({ '../secret.yml': 'a: 1', 'config/default.yml': { link: '../../secret.yml' } });
    expect(await failure(loadFile(at('config')))).toMatchObject({ code: 'OUTSIDE_ROOT' });
  });

  test('are modules only with allowCode, and other modules never run', async () => {
    const config = folder({ 'default.js': 'exports.a = "${env:A}"', 'redis.js': 'throw new Error("ran")' });
    expect(await failure(loadFile(config))).toMatchObject({ code: 'CODE_NOT_ALLOWED' });
    expect(await loadFile(config, { allowCode: true })).toEqual({ a: '${env:A}' });
  });

  test('in another format are an error, unless a loader reads them', async () => {
    const config = folder({ 'default.toml': 'a = 1', 'local.yml': 'b: 2', 'default.yml.bak': '{', 'test.toml': '' });
    const error = await failure(loadFile(config, { env: {} }));
    expect(error.problems).toMatchObject([{ code: 'FILE_UNREADABLE', text: expect.stringContaining('default.toml') }]);
    const loaders = { toml: async (text) => ({ text }) };
    expect(await loadFile(config, { env: {}, loaders })).toEqual({ text: 'a = 1', b: 2 });
  });

  test.each([
    ['default.json', '{\n  // why\n  "a": 1,\n  "b": oops\n}', 'SYNTAX', 4],
    ['default.json5', "{\n  /* a: { */ a: 'it\\'s',\n  b: {c:[1,\n'${self:no}',]},\n}", 'VARIABLE_NOT_FOUND', 4],
    ['default.yml', '# why\nport:80', 'BAD_MERGE', 2],
    ['default.yml', '- a', 'BAD_MERGE', 1],
    [MAP, 'a: A\nb:\n', 'BAD_TAG', 2],
  ])('give an error in %s its line, with no import before it: %j', async (name, text, code, line) => {
    const config = folder({ [name]: text });
    const file = path.join(config, name);
    expect(await failure(loadFile(config))).toMatchObject({ code, file, line, importChain: [] });
  });

  test('must exist', async () => {
    const error = await failure(loadFile(folder({ 'main.yml': 'a: 1' }), { env: {} }));
    expect(error).toMatchObject({ code: 'FILE_UNREADABLE', message: expect.stringContaining('development.yml') });
  });

  test('are not for the drop-in of yaml-import', () => {
    expect(() => read(folder({ 'default.yml': 'a: 1' }))).toThrow('it is a folder');
  });

  test('are watched, also those that do not exist yet', async () => {
    const config = folder({ 'default.yml': 'a: 1' });
    const changed = gate();
    const live = await openFile(config, { watch: true, onChange: changed.open, onError: changed.fail });
    try {
      fs.writeFileSync(path.join(config, 'local.yml'), 'a: 2');
      await changed.promise;
      expect(live.value).toEqual({ a: 2 });
    } finally {
      await live.close();
    }
  });
});

describe('values from variables', () => {
  const files = {
    'default.yml': 'db: { host: a, password: none, port: 1 }\nurl: pg://${self:db.password}@x',
    [MAP]: 'db:\n  password: PW\n  port: { __name: PORT, __format: number }\nmore: { __name: MORE, __format: json }',
  };

  test('are never syntax', async () => {
    const env = { PW: '${self:db}', MORE: '{ $fill: "f", b: ["{f}"] }', NODE_CONFIG: '{"db":{"host":"${env:PW}"}}' };
    expect(await loadFile(folder(files), { env, data: { f: () => 1 } })).toEqual({
      db: { host: '${env:PW}', password: '${self:db}', port: 1 },
      url: 'pg://${self:db}@x',
      more: { $fill: 'f', b: ['{f}'] },
    });
  });

  test('are masked, and explained by the line that names the variable', async () => {
    const config = folder(files);
    const env = { PW: 'hunter2', MORE: '{"a":["hunter3"]}', NODE_CONFIG: '{"db":{"host":"hunter4"}}' };
    const { value, steps } = await explain(config, 'db.password', { env });
    expect(value).toBe('***');
    expect(steps).toMatchObject([
      { file: path.join(config, MAP), line: 2, message: 'the environment variable PW sets ***' },
      { file: path.join(config, 'default.yml'), action: 'replaced' },
    ]);
    const { stdout } = cli(['show', config], { env });
    expect(stdout).toContain('port: 1');
    expect(stdout).not.toContain('hunter');
  });

  test.each([{ PORT: 'hunter2' }, { MORE: '{hunter2' }, { NODE_CONFIG: 'hunter2' }])(
    'that do not fit are an error that names the variable and hides its value: %j',
    async (env) => {
      const error = await failure(loadFile(folder(files), { env }));
      expect(error).toMatchObject({ code: 'BAD_CAST', message: expect.stringContaining(Object.keys(env)[0]) });
      expect(JSON.stringify(error.problems)).not.toContain('hunter2');
    },
  );

  test('may come from a .env file', async () => {
    const at = project({ ...inConfig({ ...files, 'prod.yml': 'live: true' }), '.env': 'NODE_ENV=prod\nPORT=2' });
    expect(await loadFile(at('config'), { env: {}, dotenv: at('.env') })).toMatchObject({
      db: { port: 2 },
      live: true,
    });
  });

  test('change one key of a call or of a reference', async () => {
    const config = folder({
      'default.yml': 'db: { host: a, port: 1 }\nreplica: ${self:db}\npool: !fill:connect { size: 1, user: u }',
      [MAP]: 'replica: { host: H }\npool: { user: U }',
    });
    const env = { H: 'b', U: 'v', NODE_CONFIG: '{"pool":{"size":2}}' };
    expect(await loadFile(config, { env, data: { connect: (options) => [options] } })).toEqual({
      db: { host: 'a', port: 1 },
      replica: { host: 'b', port: 1 },
      pool: [{ size: 2, user: 'v' }],
    });
  });

  test('may supply a required key, when the environment is unknown', async () => {
    const config = folder({ 'default.yml': 'a: !required\nb: !required', [MAP]: 'a: A' });
    expect((await check(config, { anyEnv: true })).problems).toMatchObject([{ code: 'VALUE_REQUIRED', path: 'b' }]);
  });

  test('have their map checked while they are unset', async () => {
    const config = folder({ [MAP]: 'a: { __name: A, __format: numbr }\nb: { __name: B }' });
    expect((await check(config, { env: {} })).problems).toMatchObject([
      { code: 'BAD_TAG', line: 1, suggestion: 'number' },
      { code: 'ODD_KEY', line: 2 },
    ]);
  });

  test('get a warning where "TRUE" is read as false', async () => {
    const problems = [];
    const config = folder({ [MAP]: 'a: { __name: A, __format: boolean }' });
    expect(await loadFile(config, { env: { A: 'TRUE' }, onWarning: (one) => problems.push(one) })).toEqual({
      a: false,
    });
    expect(codesOf({ problems })).toEqual(['NEEDS_CAST']);
  });
});

describe('the command', () => {
  const checked = (files, manifest = {}, args = ['config']) => {
    const at = project({ ...inConfig(files), 'package.json': JSON.stringify(manifest) });
    return JSON.parse(cli(['check', ...args, '--format', 'json'], { cwd: at(), env: {} }).stdout).problems;
  };
  const base = { 'default.yml': 'db: { host: a, port: 1 }' };

  test('checks each stage file, and the spelling of the map', () => {
    const problems = checked({
      ...base,
      'production.json': '{\n  // why\n  db: { hots: "b" },\n}',
      'local-test.yml': 'db:\n  port: ten',
      [MAP]: 'db:\n  port: PORT\n  Host: HOST_NAME\n  user: USER_NAME',
    });
    expect(placesOf(problems).sort()).toEqual([
      'KIND_CHANGED local-test.yml:2',
      `MISSPELT_KEY ${MAP}:3`,
      'MISSPELT_KEY production.json:3',
    ]);
  });

  test('gives no false alarm for what else a folder holds', () => {
    const files = {
      'default.yml': `db: !import/single db.yml\nformat: '{level}'\npath: \${HOME}/x\ncss: '{a;b}'\nkey: '{constructor}'`,
      'db.yml': 'host: a',
      'production.yml': 'db: { host: b }\nformat:',
      'test.yml': '# nothing yet',
      'countries.json': '["nl"]',
      'tsconfig.json': '{ "formats": 1 }',
      'redis.js': 'throw new Error("ran")',
      'log4j.properties': 'a=1',
      'local-test.js': 'throw new Error("ran")',
    };
    expect(checked(files)).toEqual([]);
  });

  test('reads 60_000 and 0755 as the installed js-yaml does, like the drop-in', () => {
    const useVersion3 = `const Module = require('module'), { _load } = Module;
      Module._load = (id, ...rest) => _load(id === 'js-yaml' ? 'js-yaml-3' : id, ...rest);`;
    const at = project({
      ...inConfig({ 'default.yml': 'wait: 60_000\nmode: 0755', 'test.yml': 'wait: 5' }),
      'hook.cjs': useVersion3,
    });
    const check = (...flags) => node([...flags, command, 'check', 'config'], { cwd: at(), env: {} }).stdout;
    expect(check('-r', at('hook.cjs'))).toBe('');
    expect(check()).toMatch(/NUMBER_CHANGED.*KIND_CHANGED/s);
  });

  test('checks the layers under a module, and does not run it', () => {
    const problems = checked({ ...base, 'production.yml': 'db: { hots: b }', 'local.js': 'throw new Error("ran")' });
    expect(placesOf(problems)).toEqual(['MISSPELT_KEY production.yml:1']);
  });

  test('says which modules it did not run', () => {
    const at = project(inConfig({ ...base, 'local.js': '', 'redis.js': '' }));
    const { status, stderr } = cli(['check', 'config', '--strict'], { cwd: at(), env: {} });
    expect([status, stderr.match(/\w+\.js(?= is a module)/g)]).toEqual([0, ['local.js']]);
  });

  test('checks development too, unless a file such as dev.yml takes its place', () => {
    const files = { 'default.yml': 'a: ${env:NEEDED}', 'production.yml': 'a: b' };
    expect(checked(files)).toMatchObject([{ code: 'VARIABLE_NOT_FOUND', stages: [{ stage: 'development' }] }]);
    expect(checked({ ...files, 'dev.yml': 'a: c' })).toEqual([]);
  });

  test.each([
    ['production-1.yml', { stage: 'production', NODE_APP_INSTANCE: '1' }],
    ['local-production-2.yml', { stage: 'production', NODE_APP_INSTANCE: '2' }],
    ['web1-production.yml', { stage: 'production', HOST: 'web1' }],
    ['web.example.com-production.yml', { stage: 'production', HOST: 'web.example.com' }],
  ])('checks %s over the file of its stage', (name, opt) => {
    const files = { 'default.yml': 'a: !required', 'dev.yml': 'a: 1', 'production.yml': 'a: 2\nredis: { host: a }' };
    expect(checked({ ...files, [name]: 'redis: { hots: b }' })).toMatchObject([
      { code: 'MISSPELT_KEY', stages: [opt] },
    ]);
  });

  test.each(['default-1.yml', 'local-1.yml'])('checks %s', (name) => {
    expect(placesOf(checked({ ...base, [name]: 'db: { hots: b }' }))).toEqual([`MISSPELT_KEY ${name}:1`]);
  });

  test.each([
    ['port: { _name: PORT, __format: number }', 'ODD_KEY'],
    ['port: { name: PORT, format: number }', 'ODD_KEY'],
    ['port: $PORT', 'BAD_VARIABLE'],
  ])('warns of %s in the map', (map, code) => {
    expect(checked({ 'default.yml': 'port: 1', [MAP]: map })).toMatchObject([{ code, severity: 'warning', line: 1 }]);
  });

  test('refuses a stage in another format before it is deployed', () => {
    const problems = checked({ ...base, 'production.toml': '[db]\nhost = "b"' });
    expect(problems).toMatchObject([{ code: 'FILE_UNREADABLE', text: expect.stringContaining('production.toml') }]);
  });

  test('checks a stage that another stage extends', () => {
    const problems = checked({ ...base, 'a.yml': '<<: !import/single b.yml\nx: 1', 'b.yml': 'x: !required' });
    expect(problems).toMatchObject([{ code: 'VALUE_REQUIRED', stages: [{ stage: 'b' }] }]);
  });

  test('takes the stages of the settings, if they name any', () => {
    const files = { ...base, 'a.yml': 'x: !required', 'b.yml': 'y: !required' };
    const settings = { 'yaml-fill': { entry: 'config', opt: [{ stage: 'b' }] } };
    expect(placesOf(checked(files, settings, []))).toEqual(['VALUE_REQUIRED b.yml:1']);
  });

  test('finds config/ by itself in a package that depends on yaml-fill', () => {
    const problems = checked({ ...base, 'a.yml': 'x: !required' }, { dependencies: { 'yaml-fill': '*' } }, []);
    expect(placesOf(problems)).toEqual(['VALUE_REQUIRED a.yml:1']);
  });

  test('shows the stage of NODE_ENV, not the first stage file', () => {
    const config = folder({ 'default.yml': 'a: 0', 'alpha.yml': 'a: 1', 'beta.yml': 'a: 2' });
    expect(cli(['show', config], { env: {} }).stdout).toBe('a: 0\n');
    expect(cli(['show', config], { env: { NODE_ENV: 'beta' } }).stdout).toBe('a: 2\n');
    expect(cli(['get', config, 'a', '--opt', 'stage=alpha'], { env: { NODE_ENV: 'beta' } }).stdout).toBe('1\n');
  });

  test('shows the stage of NODE_ENV also where the settings name the stages', () => {
    const settings = { 'yaml-fill': { entry: 'config', opt: [{ stage: 'alpha' }, { stage: 'beta' }] } };
    const at = project({
      ...inConfig({ 'alpha.yml': 'a: 1', 'beta.yml': 'a: 2' }),
      'package.json': JSON.stringify(settings),
    });
    const shown = (env) => cli(['show'], { cwd: at(), env }).stdout;
    expect([shown({}), shown({ NODE_ENV: 'beta' })]).toEqual(['a: 1\n', 'a: 2\n']);
  });

  test('checks the example, and finds its one slip', () => {
    const cwd = path.join(__dirname, '../../examples/node-config');
    const { problems } = JSON.parse(cli(['check', 'config', '--format', 'json'], { cwd, env: {} }).stdout);
    expect(problems).toMatchObject([{ code: 'MISSPELT_KEY', path: 'db.hots', suggestion: 'host' }]);
  });
});

test('bad bytes in a layer are placed in that file, which nothing imports', async () => {
  const config = folder({ 'default.yml': Buffer.from('a: 1\nb: caf\xe9', 'latin1') });
  const { problems } = await failure(loadFile(config));
  expect(placesOf(problems)).toEqual(['ENCODING default.yml:2']);
  expect(problems[0].importChain).toEqual([]);
});
