// What only Windows does, and macOS with its disk. `node .ci/windows.mjs` runs this file on a Linux machine.
import fs from 'node:fs';
import path from 'node:path';
import { check, load, loadFile, openFile } from '../../src';
import { editorOn } from '../support/editor';
import { checkout, cli, failure, project } from '../support/project';
import { eventually } from '../support/things';

const onWindows = process.platform === 'win32' ? describe : describe.skip;
const whereCaseIsIgnored = fs.existsSync(path.join(checkout, 'PACKAGE.JSON')) ? describe : describe.skip;

onWindows('the environment ignores letter case', () => {
  beforeAll(() => void Object.assign(process.env, { Fill_Mode: 'real', Fill__Port: '1' }));
  afterAll(() => ['Fill_Mode', 'Fill__Port'].forEach((name) => delete process.env[name]));
  const main = 'root: ${env:SYSTEMROOT}\nmode: ${env:FILL_MODE}\nport: 0';
  const expected = () => ({ root: process.env.SystemRoot, mode: 'real', port: 1 });

  test('with dotenv, which never beats a real variable', async () => {
    const at = project({
      'main.yml': `${main}\nown: \${env:fill_own}`,
      '.env': 'FILL_MODE=file\nFILL__PORT=2\nFILL_OWN=file',
    });
    const onWarning = jest.fn();
    const config = await loadFile(at('main.yml'), { dotenv: at('.env'), envPrefix: 'FILL', onWarning });
    expect(onWarning.mock.calls).toEqual([]);
    expect(config).toEqual({ ...expected(), own: 'file' });
  });

  test('in the command with --dotenv', () => {
    const cwd = project({ 'main.yml': main, '.env': 'FILL_MODE=file' })();
    const { stdout } = cli(['main.yml', '--dotenv', '.env', '--env-prefix', 'FILL', '--format', 'json'], { cwd });
    expect(JSON.parse(stdout)).toEqual(expected());
  });

  test('with exclusive, at the first load and at a reload', async () => {
    const at = project({ 'main.yml': `${main}\nserver: !fill listen` });
    const options = { data: { listen: () => 'open' }, exclusive: ['listen'], envPrefix: 'FILL' };
    const config = await openFile(at('main.yml'), options);
    expect(config.value).toMatchObject(expected());
    await config.reload();
    expect(config.value).toMatchObject(expected());
    await config.close();
  });

  test("in a config folder's map of variables", async () => {
    const at = project({
      'config/default.yml': 'mode: none',
      'config/custom-environment-variables.yml': 'mode: FILL_MODE',
    });
    expect(await loadFile(at('config'), { dotenv: at('.env') })).toEqual({ mode: 'real' });
  });
});

onWindows('a path', () => {
  test('may have a drive letter in either case, and either slash', async () => {
    const at = project({ 'conf/a.yml': '1' });
    const paths = [at('conf/a.yml'), at('conf/*.yml').toLowerCase(), at('conf').replaceAll('\\', '/')];
    expect(await load(`!import/sequence ${JSON.stringify(paths)}`, { cwd: at() })).toEqual([1, 1, 1]);
  });

  test('on another drive is outside the root', async () => {
    const source = `!import/text ${path.join(checkout, 'package.json')}`;
    expect(await failure(load(source, { cwd: project()() }))).toMatchObject({ code: 'OUTSIDE_ROOT' });
  });
});

whereCaseIsIgnored('a file that is named in another letter case is the same file', () => {
  test('to a glob or folder that leaves out its own file', async () => {
    const at = project({
      'main.yml': '!import/single CONF/ALL.yml',
      'conf/all.yml': '!import/sequence ["*.yml", .]',
      'conf/b.yml': 'b',
    });
    expect(await loadFile(at('main.yml'))).toEqual(['b', 'b']);
    expect(await loadFile(at('Conf/All.YML'))).toEqual(['b', 'b']);
  });

  test('to a loop of imports', async () => {
    const at = project({ 'main.yml': '!import/single a.yml', 'a.yml': '!import/single MAIN.yml' });
    expect((await failure(loadFile(at('main.yml')))).problems).toMatchObject([{ code: 'CYCLE', file: at('a.yml') }]);
  });

  test('to the list of files that check gives', async () => {
    const at = project({
      'main.yml': 'a: !import/sequence [a.yml, A.YML]\nb: ${file(main.yml):c}\nc: 1',
      'a.yml': '1',
    });
    expect((await check(at('MAIN.yml'))).files).toEqual([at('MAIN.yml'), at('a.yml')]);
  });

  test('to the option files, which replaces it', async () => {
    const cwd = project({ 'conf/db.yml': 'disk', 'conf/log.yml': 'disk' })();
    const files = { 'CONF/DB.YML': 'memory', 'New/A.yml': 'a', 'NEW/b.yml': 'b' };
    const source = '[!import/tree { paths: conf }, !import/single conf/Db.yml , !import/sequence [new, NEW/a.yml]]';
    expect(await load(source, { cwd, files })).toEqual([{ db: 'memory', log: 'disk' }, 'memory', ['a', 'b', 'a']]);
  });

  test('to a config folder', async () => {
    const at = project({ 'config/default.yml': 'a: 1\nb: 1', 'config/production.yml': 'b: 2' });
    expect(await loadFile(at('CONFIG'), { env: { NODE_ENV: 'production' } })).toEqual({ a: 1, b: 2 });
  });

  test('to the project settings, so check still checks the types', () => {
    const at = project({
      'package.json': JSON.stringify({ 'yaml-fill': { entry: 'conf/main.yml', data: 'data.ts' } }),
      'node_modules/typescript/package.json': fs.readFileSync(
        path.join(checkout, 'node_modules/typescript/package.json'),
      ),
      'node_modules/typescript/lib/typescript.js': `module.exports = require(${JSON.stringify(path.join(checkout, 'node_modules/typescript'))});`,
      'tsconfig.json': '{ "compilerOptions": { "strict": true, "lib": ["es2022"], "types": [] } }',
      'data.ts': 'export const double = (n: number) => 2 * n;',
      'conf/main.yml': 'a: !fill:double [text]',
    });
    expect(cli(['check', path.join('CONF', 'Main.yml')], { cwd: at() }).stdout).toContain('WRONG_TYPE');
  });

  test('to the editor', async () => {
    const at = project({
      'package.json': JSON.stringify({ 'yaml-fill': { entry: 'main.yml' } }),
      'main.yml': '!import/single CONF/DB.yml',
      'conf/db.yml': 'port: 1',
    });
    const editor = await editorOn(at, process.env);
    try {
      await editor.type('conf/Db.YML', 'port: ${self:nowhere}');
      await eventually(() =>
        expect(editor.published.get(at('conf/Db.YML'))).toMatchObject([{ code: 'VARIABLE_NOT_FOUND' }]),
      );
      expect([...editor.published.values()].flat()).toHaveLength(1);
    } finally {
      await editor.close();
    }
  });
});
