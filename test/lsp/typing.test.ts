import { eventually } from '../support/things';
import { inEditor, labelsOf, projectWith } from '../support/editor';

const settings = { entry: 'main.yml', opt: [{ stage: 'dev' }, { stage: 'prod' }] };
const files = {
  'base.yml': 'db:\n  host: local\n  port: 5432\n  ssl: false\nlog:\n  level: info\nmode: 0640\n',
  'prod.yml': 'log:\n  level: warn\n',
  'parts/mail.yml': 'from: ops\nrelay: ${self:db.host}\n',
};
const MAIN = '<<: !import/merge\n  - base.yml\n  - optional:${opt:stage}.yml\nname: shop\n';

/** Each `«label»` is a point at which completion must offer that label. */
const IN_ENTRY = `# The service itself.
retry: &retry { times: 3, wait: "1 s" }
url: "pg://\${«self»self:«db»db.«host»host}:\${self:d«db»b.«port»port}/\${opt:«stage»stage}"
mail: !«!import/single»import/single «parts/»parts/«mail.yml»mail.yml
all: !import/sequence [
    «base.yml»base.yml,
    "parts/«mail.yml»mail.yml"
  ]
worker:
  <<: *«retry»retry
  «wait»wait: 2 s
  port: !!int \${env:PORT, 8080}
  from: \${file(«parts/»parts/mail.yml):«from»from}
  hosts:
    - name: 'it''s a'
      tags: [a, "\${self:log.«level»level}"]
  note: |
    Hello! \${self:«name»name}
`;
const IN_STAGE = `«db»db:
  «host»ho«host»st: "db.\${self:«name»name}"
  «ssl»ssl: «true»true
  p«port»ort: !!int '\${env:PORT, 1}'
`;

describe.each([
  ['in the middle of the entry', 'main.yml', MAIN.replace('name: shop\n', ''), IN_ENTRY, 'name: shop\n'],
  ['at the end of the entry', 'main.yml', MAIN, IN_ENTRY, ''],
  [
    'into the list of imports',
    'main.yml',
    '<<: !import/merge\n  - base.yml\n',
    '  - "«parts/»parts/mail.yml"\n',
    MAIN.slice(31),
  ],
  ['at the top of a stage file', 'prod.yml', '', IN_STAGE, files['prod.yml']],
])('typing key by key %s', (_, file, before, script, after) => {
  test(
    'never loses a hover on another line, an expected completion or a problem of another file',
    () =>
      inEditor(projectWith(settings, { ...files, 'main.yml': MAIN }), async (editor) => {
        const missed = [];
        let typed = '';
        for (const [key, label] of script.matchAll(/«(.*?)»|[^]/g)) {
          if (!label) typed += key;
          // A new line is opened before it is typed.
          const text = `${before}${typed}${after && '\n'}${after}`;
          await editor.type(file, text);
          if (label) {
            const items = await editor.askIn('completion', file, before.length + typed.length);
            if (!labelsOf(items).includes(label)) missed.push(`${label} after ${JSON.stringify(typed.slice(-30))}`);
            continue;
          }
          const own =
            file === 'main.yml' ? [text.lastIndexOf('name: shop'), 'name: shop'] : [text.lastIndexOf('level'), 'warn'];
          for (const [name, offset, wanted] of [
            [file, ...own],
            ['base.yml', files['base.yml'].indexOf('level'), 'log.level: info'],
          ]) {
            const shown = (await editor.askIn('hover', name, offset))?.contents.value ?? '';
            if (!shown.includes(wanted)) missed.push(`hover in ${name} after ${JSON.stringify(typed.slice(-30))}`);
          }
          if (editor.messagesOf('base.yml')?.length !== 1)
            missed.push(`problem after ${JSON.stringify(typed.slice(-30))}`);
        }
        expect(missed).toEqual([]);
        await editor.shows(file, []);
      }),
    180_000,
  );
});

test.each([
  ['a half-typed key', `${MAIN}po\nlast: 1`],
  ['a half-typed import', MAIN.replace('base.yml', 'bas')],
  ['a deleted bracket', '<<: !import/merge [base.yml,\n  prod.yml\nname: shop\n'],
  ['an unknown alias', `a: *b\n${MAIN}`],
])('with %s in the entry, an imported file is still checked and completed', (_, broken) =>
  inEditor(projectWith(settings, { ...files, 'main.yml': MAIN }), async (editor) => {
    await editor.type('main.yml', broken);
    await eventually(() => expect(editor.messagesOf('main.yml')).toHaveLength(1));
    await editor.type('base.yml', 'db: { host: local }\ncopy: ${self:db.hots}\n');
    await editor.shows('base.yml', ['VARIABLE_NOT_FOUND ${self:db.hots}']);
    expect((await editor.askIn('hover', 'base.yml', 7)).contents.value).toContain('db.host: local');
    expect(labelsOf(await editor.ask('completion', 'base.yml', 'db: { host: local }\ncopy: ${self:db.|'))).toEqual([
      'host',
    ]);
  }),
);

test('an unfinished line is marked itself, and the lines after it keep their problems', () =>
  inEditor(projectWith({ entry: 'main.yml' }, { 'main.yml': 'a: 1\nz: 0640\n' }), async (editor) => {
    for (const [lines, mark] of [
      ['po', 'po'],
      ['b:\n  c: 1\n  po # soon\n\n  d: 1', 'po'],
      ['b\n  c: 1', 'b'],
      ['port:80', 'port:80'],
      ['b: "open\nc: "x"', '"open'],
      ["b: 'it''s", "'it''s"],
      ['b: [1, { c: 2', '{ c: 2'],
    ]) {
      await editor.type('main.yml', `a: 1\n${lines}\nz: 0640\n`);
      await editor.shows('main.yml', ['NUMBER_CHANGED 0640', `SYNTAX ${mark}`]);
    }
  }));

test('while a finished line is cut short, it counts as it last parsed', () => {
  const main = '<<: !import/merge [base.yml, "optional:${opt:stage}.yml"]\n';
  return inEditor(projectWith(settings, { ...files, 'main.yml': main }), async (editor) => {
    await editor.type('main.yml', main.replace('ml"]', ''));
    await editor.shows('main.yml', ['SYNTAX "optional:${opt:stage}.y']);
    expect((await editor.askAt('hover', 'base.yml', 'le|vel')).contents.value).toContain('log.level: warn');
  });
});
