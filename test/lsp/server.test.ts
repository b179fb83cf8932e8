import fs from 'node:fs';
import { editorOn } from '../support/editor';
import { fixture, typedProject } from '../support/typed';

const [MAIN, BASE, PROD] = ['config/main.yml', 'config/my bäse 基.yml', 'config/prod.yml'];
const files = {
  [MAIN]: [
    '<<: !import/merge',
    '  - my bäse 基.yml',
    '  - optional:${opt:stage}.yml',
    'url: pg://${self:db.host}:${env:PASSWORD}',
    'users: !fill:UserRepo ["${self:pool}"]',
    'part: !import/single parts/a.yml#b.c',
    'key: !import/secret secret.txt',
    'file: ${file(parts/a.yml):b}',
  ].join('\n'),
  [BASE]: 'db:\n  host: local\n  copy: ${self:.host}\npool: !fill:pg.Pool\n  max: 1\n',
  [PROD]: 'db:\n  host: remote\npool: !patch { max: 9 }\n',
  'config/parts/a.yml': 'a: 1\nb:\n  c: 2\n',
  'config/secret.txt': 'hunter1',
  'compose.yml': 'a: !Ref b',
};
const settings = { opt: [{ stage: 'dev' }, { stage: 'prod' }] };

describe.each(['typescript', 'typescript-7'])('with %s', (typescript) => {
  const at = typedProject(typescript, files, settings);
  let editor;
  beforeAll(async () => (editor = await editorOn(at, { PASSWORD: 'hunter2' })));
  afterEach(() => Promise.all([MAIN, BASE, PROD].map((name) => editor.type(name, files[name]))));
  afterAll(async () => expect([editor.logs, await editor.close()]).toEqual([[], 0]));

  test('problems cover their values, and a change in one file marks and clears the others', async () => {
    await editor.type('compose.yml', files['compose.yml']);
    await editor.type(BASE, '\uFEFFa: [😀, 0640]\r\npool: !fill:pg.Pool\r\n  port: "x"\r\n  mxa: 1\r\n');
    await editor.shows(BASE, ['NUMBER_CHANGED 0640', 'WRONG_TYPE "x"', 'WRONG_TYPE mxa']);
    await editor.shows(MAIN, ['VARIABLE_NOT_FOUND pg://${self:db.host}:${env:PASSWORD}']);
    expect(editor.published.get(at(MAIN))[0].message).toMatch(/^"self:db.host" has no value.* \[stage=dev\]$/);
    await editor.type(BASE, 'a: [1,\n');
    await editor.shows(BASE, ['SYNTAX [1,']);
    await editor.type(BASE, files[BASE]);
    await Promise.all([editor.shows(BASE, []), editor.shows(MAIN, [])]);
    expect(editor.published.has(at('compose.yml'))).toBe(false);
  });

  test.each([
    [
      BASE,
      'ho|st: local',
      /stage=dev.*db.host: local.*stage=prod.*db.host: remote.*prod.yml:2.*sets "remote".*had "local"/s,
    ],
    [BASE, 'm|ax', /pool.max: 1.*pool.max: 9/s],
    [MAIN, 'self:d|b.host', /db.host: local.*db.host: remote/s],
    [MAIN, 'pa|rt:', /^```yaml\npart: 2\n.*a.yml:3/s],
    [MAIN, 'env:PASS|WORD', /^(?!.*hunter).*url: pg/s],
    [MAIN, 'k|ey:', /^(?!.*hunter).*import.secret/s],
    [MAIN, '!fill:User|Repo', /new UserRepo\(pool: .*Pool, table\?: string.*Reads and writes users/s],
    [MAIN, '!import/me|rge', /lists are replaced/],
  ])('hover in %s on %s', async (name, marked, expected) => {
    expect((await editor.askAt('hover', name, marked)).contents.value).toMatch(expected);
  });

  test.each([
    ['my b|äse', [`${BASE}:1 `]],
    ['optio|nal', [`${PROD}:1 `]],
    ['a.y|ml#b.c', ['config/parts/a.yml:3 c']],
    ['file(pa|rts', ['config/parts/a.yml:2 b']],
    ['self:db.ho|st', [`${BASE}:2 local`, `${PROD}:2 remote`]],
    ['!fill:U|serRepo', ['src/repo.ts:4 UserRepo']],
  ])('definition of %s', async (marked, expected) => {
    expect((await editor.askAt('definition', MAIN, marked)).map(editor.shown)).toEqual(expected);
  });

  test('references of a key are its layers and the variables that read it', async () => {
    expect((await editor.askAt('references', PROD, 'ho|st')).map(editor.shown).sort()).toEqual([
      `${MAIN}:4 \${self:db.host}`,
      `${BASE}:2 host`,
      `${BASE}:3 \${self:.host}`,
      `${PROD}:2 host`,
    ]);
  });

  test.each([
    ['a: !imp|', '!import/merge', 'a: !import/merge'],
    ['a: [!|', '!vault', 'a: [!vault'],
    ['a: x${|', 'ssm', 'a: x${ssm:'],
    ['a: ${self:|', 'pool', 'a: ${self:pool'],
    ['a: ["${self:db.h|', 'host', 'a: ["${self:db.host'],
    ['a: { b: 1, c: "${self:.|}" }', 'b', 'a: { b: 1, c: "${self:.b}" }'],
    ['a: !import/merge [prod.yml, par|', 'parts/', 'a: !import/merge [prod.yml, parts/'],
    ['a: !import/deep\n  - optional:parts/|', 'a.yml', 'a: !import/deep\n  - optional:parts/a.yml'],
    ['a: !import/single parts/a.yml#b.|', 'c', 'a: !import/single parts/a.yml#b.c'],
    ['a: ${file(|', 'prod.yml', 'a: ${file(prod.yml'],
    ...['!fill:', '!fill ', '"{', '${fill:', '{ $fill: ', '!fill { path: ', '!fill\n  path: '].map((form) => [
      `a: ${form}pg.P|`,
      'Pool',
      `a: ${form}pg.Pool`,
    ]),
    ['a: !fill:pg.Pool\n  host: a\n  po|', 'port', 'a: !fill:pg.Pool\n  host: a\n  port: '],
    ['a: !fill:knex [{ client: pg, pool: { |', 'min', 'a: !fill:knex [{ client: pg, pool: { min: '],
    ['<<<:\n  pool: !patch\n    ss|', 'ssl', '<<<:\n  pool: !patch\n    ssl: '],
  ])('completion of %j', async (typed, label, result) => {
    const items = await editor.ask('completion', MAIN, `${files[MAIN]}\n${typed}\nlast: 1`);
    const chosen = items.find((item) => item.label === label);
    expect(chosen && editor.applied(MAIN, chosen.textEdit)).toBe(`${files[MAIN]}\n${result}\nlast: 1`);
  });

  test('each tag and source that is offered has its line of the manual', async () => {
    const items = [
      ...(await editor.ask('completion', MAIN, 'a: !|')),
      ...(await editor.ask('completion', MAIN, 'a: ${|')),
    ];
    expect(items.filter(({ documentation }) => !documentation).map(({ label }) => label)).toEqual(['!vault', 'ssm']);
  });

  test.each([
    ['${self:db.host} ${self:db.hots}', '${self:db.host} ${self:db.host}'],
    ['${evn:A}', '${env:A}'],
    ['!improt/single prod.yml', '!import/single prod.yml'],
    ['!import/single prts/a.yml', '!import/single parts/a.yml'],
    ['!import/payload { paths: prod.yml, recursve: true }', '!import/payload { paths: prod.yml, recursive: true }'],
    ['!fill:pg.Pol {}', '!fill:pg.Pool {}'],
    ['!fill:pg.Pool { hots: a }', '!fill:pg.Pool { host: a }'],
    ['${self:pool.totalCuont}', '${self:pool.totalCount}'],
  ])('the quick fix of %s', async (wrong, right) => {
    const [action] = await editor.ask('codeAction', MAIN, `${files[MAIN]}\na: |${wrong}`);
    expect(editor.applied(MAIN, Object.values(action.edit.changes).flat()[0])).toBe(`${files[MAIN]}\na: ${right}`);
  });
});

test('changes on the disk are picked up: to a file, the data module, the file of types and the settings', async () => {
  const at = typedProject(
    'typescript-7',
    { [MAIN]: 'a: !fill:add [1, !import/single n.yml ]', 'config/n.yml': '2' },
    { types: 'src/config.ts' },
  );
  const editor = await editorOn(at);
  await editor.type(MAIN, fs.readFileSync(at(MAIN), 'utf8'));
  await editor.shows(MAIN, []);
  fs.writeFileSync(at('src/config.ts'), '// old');
  await editor.shows('src/config.ts', ['STALE_TYPES // old']);
  fs.writeFileSync(at('config/n.yml'), 'two');
  await editor.shows('config/n.yml', ['WRONG_TYPE two']);
  fs.writeFileSync(at('src/data.ts'), fixture('src/data.ts').replace('b: number', 'b: string'));
  await editor.shows('config/n.yml', []);
  fs.writeFileSync(at('package.json'), '{ "yaml-fill": { "entyr": "a.yml" } }');
  await editor.shows('package.json', ['INVALID "entyr"']);
  expect([editor.logs, await editor.close()]).toEqual([[], 0]);
});

test('a real configuration can be typed one character at a time', async () => {
  const at = typedProject('typescript-7', { [MAIN]: '' }, { opt: { stage: 'dev' } });
  const editor = await editorOn(at);
  const whole = fixture('config/sound.yml');
  const methods = ['completion', 'hover', 'completion', 'definition', 'completion', 'references', 'codeAction'];
  for (let length = 1; length <= whole.length; length++) {
    await editor.ask(methods[length % methods.length], MAIN, `${whole.slice(0, length - 1)}|${whole[length - 1]}`);
  }
  await editor.shows(MAIN, []);
  expect([editor.logs, await editor.close()]).toEqual([[], 0]);
}, 180_000);
