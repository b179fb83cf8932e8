import { inEditor, projectWith } from '../support/editor';
import { project } from '../support/project';

const settings = { entry: 'main.yml', opt: [{ stage: 'dev' }, { stage: 'prod' }] };
const LAYERS = '!import/merge [base.yml, "optional:${opt:stage}.yml"]';

const mapValues = (files, change) =>
  Object.fromEntries(Object.entries<string>(files).map(([name, text]) => [name, change(text)]));

/** In these files, `§` stands for each use that must be renamed. The rename is tried from each of them. */
async function renamesEach(marked, name = 'host', make = (files) => projectWith(settings, files)) {
  const spelt = (as) => mapValues(marked, (text) => text.replaceAll('§', as));
  const wanted = Object.fromEntries(Object.entries(spelt('server')).filter(([file]) => marked[file].includes('§')));
  await inEditor(make(spelt(name)), async (editor) => {
    for (const file of Object.keys(wanted)) {
      for (const { index } of marked[file].matchAll(/§/g)) {
        const offset = marked[file].slice(0, index).replaceAll('§', name).length + 1;
        if (marked[file][index + 1] === '=' && marked[file][index - 1] !== '[') continue;
        expect(editor.edited(await editor.askIn('rename', file, offset, { newName: 'server' }))).toEqual(wanted);
      }
    }
  });
}

test.each<[string, object]>([
  [
    'layers, stages and references',
    {
      'main.yml': LAYERS,
      'base.yml': 'db:\n  §: a\n  copy: ${self:.§}\nmail: { host: b }\nurl: "${self:mail.host} ${env:H, self:db.§}"\n',
      'dev.yml': 'db: { "§": b }\nx: ${opt:x, ${self:db.§}} # host\n',
      'prod.yml': "\uFEFFdb:\r\n  §: !reset\r\n  copy: '${self:db[\"§\"], ''host''}'\r\n",
    },
  ],
  [
    'stages that never meet',
    { 'main.yml': LAYERS, 'base.yml': 'a: ${self:db.§, 1}', 'dev.yml': 'db: { §: a }', 'prod.yml': 'db: { §: b }' },
  ],
  [
    'a section',
    { 'main.yml': '§: { a: [1], host: 2 }\nb: ${self:§.a[0]}\nc: ${self:§.host}\nd: ${self:§.${opt:k, "a"}}' },
  ],
  ['aliases', { 'main.yml': 'd: &d { §: a }\ne: { <<: *d, §: b }\nf: *d\ng: ${self:f.§} ${self:e.§}\nh: { host: c }' }],
  [
    'a copy that is patched',
    { 'main.yml': LAYERS, 'base.yml': 'a: { §: 1 }\nb: ${self:a}\nc: ${self:b.§}', 'prod.yml': 'b: !patch { §: 2 }' },
  ],
  [
    "a call's argument, but not its result",
    {
      'main.yml': LAYERS,
      'base.yml': 'p: !fill:Pool [1, { §: 1 }]\nq: ${self:p.host}',
      'prod.yml': 'p: !patch { §: 2 }',
    },
  ],
  [
    'the keys that are taken from a file',
    {
      'main.yml': 'a: !import/single p.yml#§.b\nc: ${file(p.yml):§}\nd: !import/single p.yml\ne: ${self:d.§}',
      'p.yml': '§: { b: 1 }',
    },
  ],
  [
    'the field that names an item',
    {
      'main.yml': LAYERS,
      'base.yml': 'all: [{ §: a, n: 1 }, { §: b }]\nn: ${self:all[§=a].n}',
      'prod.yml': 'all: !patch\n  §=a: { n: 2 }\n  +§=c: { n: 3 }',
    },
  ],
  [
    'a short-hand and a block of text',
    { 'main.yml': '§: a\nb: \'{echo;["${self:§}"]}\'\nc: |\n  x ${self:§}\n  \\${self:host}\n' },
  ],
  ['an anchor', { 'main.yml': 'host: &§ [1]\nb: *§\nc: [*§, "*host"]' }],
])('a rename follows %s', (_, files) => renamesEach(files));

test('a rename in a config folder changes JSON layers and the map of variables', () =>
  renamesEach(
    {
      'config/default.yml': 'db: { §: a }',
      'config/production.json': '{\n  // The host.\n  "db": { "§": "b" },\n}',
      'config/test.json5': '{ db: { §: "c" }, url: "${self:db.§}" }',
      'config/custom-environment-variables.yml': 'db:\n  §: DB_HOST',
    },
    'host',
    (files) => project({ 'package.json': '{ "dependencies": { "yaml-fill": "1" } }', ...files }),
  ));

test('a rename in a shared file reaches every entry', () =>
  renamesEach(
    {
      'shared.yml': '§: a',
      'a.yml': '<<: !import/single shared.yml\n§: b',
      'b.yml': 'db: !import/single shared.yml\nc: ${self:db.§}',
    },
    'host',
    (files) => projectWith([{ entry: 'a.yml' }, { entry: 'b.yml' }], files),
  ));

test.each([
  ['db: { ho|st: a }\nb: ${self:db.${opt:k, "host"}}', 'x', /main.yml:2 .*built from a variable/],
  ['db: { ho|st: a }\nb: ${self:db.${env:K}}', 'x', /main.yml:2 .*built from a variable/],
  ['e: { dev: { a: 1 }, prod: { a: 1 }, q|a: { a: 2 } }\nb: ${self:e.${opt:stage}.a}', 'x', /built from a variable/],
  ['<<: { de|v: 1 }\n${opt:stage}: 2', 'x', /main.yml:2 .*not plain text/],
  ['ho|st: a\nport: 1', 'port', /already a key "port"/],
  ['ho|st: a', 'a.b', /cannot be the name/],
  ['ho|st: a\nb: "open', 'x', /syntax error/],
  ['<<: !import/merge ["${env:FILE}"]\nho|st: a', 'x', /import at main.yml:1/],
  ['a: !import/payload { pa|ths: p.yml }', 'x', /field of a tag/],
  ['a: ${self:ho|st, 1}', 'x', /no file sets it/],
])('a rename in %j to %s is refused', (marked, newName, reason) =>
  inEditor(projectWith(settings, { 'main.yml': '', 'p.yml': '1' }), (editor) =>
    expect(editor.ask('rename', 'main.yml', marked, { newName })).rejects.toThrow(reason),
  ),
);

test('a path that is built from a variable does not stop the rename of a key that it cannot read', () =>
  renamesEach({ 'main.yml': 'dev: { a: 1, §: 1 }\nprod: { a: 2 }\nb: ${self:${opt:stage}.a}' }));

test('a key that a .env file sets is not renamed', () =>
  inEditor(
    projectWith(
      { entry: 'main.yml', envPrefix: 'APP', dotenv: '.env' },
      { 'main.yml': 'db: { host: a }', '.env': 'APP__DB__HOST=b' },
    ),
    (editor) => expect(editor.askAt('rename', 'main.yml', 'ho|st', { newName: 'x' })).rejects.toThrow(/APP__DB__HOST/),
  ));
