import fs from 'node:fs';
import { editorOn, inEditor, labelsOf, projectWith } from '../support/editor';
import { project } from '../support/project';
import { typedProject } from '../support/typed';

const DEFAULTS =
  'db:\n  # The *primary* server.\n  host: local\n  poolSize: 5 # For each process.\n  ssl: false\nname: shop\n';
const [STAGE, JSON_STAGE] = ['config/production.yml', 'config/test.json'];
const files = {
  'config/default.yml': DEFAULTS,
  [STAGE]: 'name: live\n',
  'config/local.yml': 'db: { host: mine, debug: true }',
};

describe.each([
  [
    'a config folder with no settings',
    () => project({ 'package.json': '{ "dependencies": { "yaml-fill": "1" } }', ...files }),
  ],
  [
    'an entry file',
    () =>
      projectWith(
        { entry: 'config/main.yml' },
        { ...files, 'config/main.yml': '!import/merge [default.yml, production.yml, local.yml]' },
      ),
  ],
])('in %s', (_, make) => {
  let editor;
  beforeAll(async () => (editor = await editorOn(make())));
  afterAll(async () => expect([editor.logs, await editor.close()]).toEqual([[], 0]));

  test('a stage file is offered the keys under it, with their values and comments', async () => {
    const items = await editor.ask('completion', STAGE, 'db:\n  ssl: true\n  |\nname: live');
    expect(
      items.map(({ label, detail, textEdit, documentation }) => [label, detail, textEdit.newText, documentation.value]),
    ).toEqual([
      ['host', '"local"', 'host: ', 'The \\*primary\\* server.\n\n```yaml\nhost: local\n```'],
      ['poolSize', '5', 'poolSize: ', 'For each process.\n\n```yaml\npoolSize: 5\n```'],
    ]);
  });

  test.each([
    ['|', ['db', 'name']],
    ['db: { host: a, |', ['poolSize', 'ssl']],
    ['db: !patch\n  p|', ['host', 'poolSize', 'ssl']],
    ['db: !override\n  |', []],
    ['db:\n  ssl: |', ['true', 'false']],
    ['db:\n  host: |', []],
    ['a: ${file(default.yml):db.|', ['host', 'poolSize', 'ssl']],
    ['a: ${env:ONE}\nb: ${env:O|', ['ONE']],
    ['a: !import/merge [\n  default.yml, # one\n  local.yml, ../p|\n]', ['config/', 'package.json']],
    ['a: |\n  text !‸', []],
    ['a:\n  - b: >-\n      x\n\n      !‸', []],
    ['a: "say !|', []],
    ['paths:\n  - |', []],
  ])('completion of %j', async (typed, labels) => {
    expect(labelsOf(await editor.ask('completion', STAGE, typed))).toEqual(labels);
  });

  test.each([
    ['db:\n  "ho|ts": a', 'db:\n  "host": a'],
    ['db:\n  ssl: |no', 'db:\n  ssl: false'],
    ['port: |${env:PORT, 80}', 'port: !!int ${env:PORT, 80}'],
    ['a: ["|${env:A, false}"]', 'a: [!!bool "${env:A, false}"]'],
    [
      'a: [{ n: one }]\n<<<:\n  a: !patch\n    |n=oen: { b: 1 }',
      'a: [{ n: one }]\n<<<:\n  a: !patch\n    n=one: { b: 1 }',
    ],
    ['a: |${self:db.hots}', 'a: ${self:db.host}'],
    ['db:\n  host: a\nname: b\n|poolSize: 2 # two\nc: 1', 'db:\n  host: a\n  poolSize: 2 # two\nname: b\nc: 1'],
    ['|db.poolSize: 2\r\ndb:\r\n    host: a\r\n', 'db:\r\n    host: a\r\n    poolSize: 2\r\n'],
    ['name: b\n|db.poolSize: 2', 'name: b\ndb:\n  poolSize: 2'],
  ])('the quick fix of %j', async (wrong, right) => {
    const [action] = await editor.ask('codeAction', STAGE, wrong);
    expect(editor.edited(action.edit)).toEqual({ [STAGE]: right });
  });
});

test('a config folder completes JSON layers and the map of variables, and notices a new stage', async () => {
  const MAP = 'config/custom-environment-variables.yml';
  const at = project({
    'package.json': '{ "devDependencies": { "yaml-fill": "1" } }',
    ...files,
    [JSON_STAGE]: '{}',
    [MAP]: '{}',
  });
  await inEditor(at, async (editor) => {
    for (const [typed, result] of [
      ['{ "db": { "h|" } }', '{ "db": { "host" } }'],
      [
        '{\n  // A note.\n  "db": {\n    |\n    "ssl": true\n  }\n}',
        '{\n  // A note.\n  "db": {\n    "host": \n    "ssl": true\n  }\n}',
      ],
    ]) {
      const [first] = await editor.ask('completion', JSON_STAGE, typed);
      expect(editor.applied(JSON_STAGE, first.textEdit)).toBe(result);
    }
    expect(labelsOf(await editor.ask('completion', MAP, 'db:\n  |'))).toContain('poolSize');
    fs.writeFileSync(at('config/staging.yml'), 'nmae: a');
    await editor.shows('config/staging.yml', ['MISSPELT_KEY nmae']);
  });
});

describe.each(['typescript', 'typescript-7'])('with %s', (typescript) => {
  const MAIN = 'config/main.yml';
  const schema = `export interface Settings {
    log?: {
      /** How much is written. */
      level: 'info' | 'warn' | 'true'; color?: boolean; targets?: ('file' | 'tty')[];
    };
    [key: string]: unknown;
  }`;
  const at = typedProject(
    typescript,
    { [MAIN]: '{}', 'src/settings.ts': schema },
    { schema: 'src/settings.ts#Settings', opt: { region: 'eu' } },
  );
  let editor;
  beforeAll(async () => (editor = await editorOn(at)));
  afterAll(async () => expect([editor.logs, await editor.close()]).toEqual([[], 0]));

  test.each([
    ['log:\n  color: true\n  |', ['level: ', 'targets: ']],
    ['log:\n  level: |', ["'true'", 'info', 'warn']],
    ['log: { color: t| }', ['false', 'true']],
    ['log:\n  targets: [tty, |', ['file', 'tty']],
    ['a: !fill:connect { mode: "|" }', ['fast', 'safe']],
    ['a: !fill:UserRepo\n  |', []],
    ['a: !fill:Cache []\nb: ${self:a.|', ['size']],
    ['a: ${opt:|', ['region']],
  ])('completion of %j', async (typed, texts) => {
    const items = await editor.ask('completion', MAIN, typed);
    expect(items.map(({ textEdit }) => textEdit.newText).sort()).toEqual(texts);
  });

  test.each([
    ['log: { lev|el: info }', /level: .*"warn".*How much is written.*log.level: info/s],
    ['a: !fill:connect { host: a, mo|de: fast }', /mode: .*"safe".*a.mode: fast/s],
  ])('hover in %j shows the type', async (typed, expected) => {
    expect((await editor.ask('hover', MAIN, typed)).contents.value).toMatch(expected);
  });

  test('a missing cast in a call has a quick fix', async () => {
    for (const variable of ['${env:PORT, 80}', '${env:PORT}']) {
      const [action] = await editor.ask('codeAction', MAIN, `a: !fill:connect\n  host: a\n  port: |${variable}`);
      expect(editor.edited(action.edit)[MAIN]).toContain(`port: !!int ${variable}`);
    }
  });

  test('a misspelt call is marked at its name alone', async () => {
    await editor.type(MAIN, 'a: !fill:conect\n  host: a\nb: !fill\n  path: lable\n  parameters: [a]\nc: !fill:ad [1]');
    await editor.shows(MAIN, ['PATH_NOT_FOUND !fill:conect', 'PATH_NOT_FOUND lable', 'PATH_NOT_FOUND !fill:ad']);
  });
});

test('stale types have a quick fix, which writes what the command would', async () => {
  const at = typedProject(
    'typescript-7',
    { 'config/main.yml': 'port: 1', 'src/config.ts': '// old\n// text' },
    { types: 'src/config.ts' },
  );
  await inEditor(at, async (editor) => {
    await editor.shows('src/config.ts', ['STALE_TYPES // old']);
    const [action] = await editor.askIn('codeAction', 'src/config.ts', 0);
    expect((await editor.askIn('codeAction', 'config/main.yml', 0))[0].edit).toEqual(action.edit);
    fs.writeFileSync(at('src/config.ts'), editor.edited(action.edit)['src/config.ts']);
    await editor.shows('src/config.ts', []);
  });
});
