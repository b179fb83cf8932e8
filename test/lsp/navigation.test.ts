import { inEditor, labelsOf, projectWith } from '../support/editor';

const withMain = (main, files = {}, opt: unknown = {}) =>
  projectWith({ entry: 'main.yml', opt }, { 'main.yml': main, ...files });

test('the outline has each key and item, also while a line is unfinished', async () => {
  const main = 'db: &db\n  "host": a\n  po\nall: [1, *db]\npool: !fill:Pool { max: 1 }\n"": 1';
  const tree = (symbols) =>
    symbols.map(({ name, children }) => (children.length > 0 ? { [name]: tree(children) } : name));
  const outline = (editor) => editor.ask('documentSymbol', 'main.yml', `|${main}`);
  await inEditor(
    withMain(''),
    async (editor) =>
      expect(tree(await outline(editor))).toEqual([{ db: ['host'] }, { all: ['0', '1'] }, { pool: ['max'] }, '""']),
    { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } },
  );
  await inEditor(withMain(''), async (editor) => {
    const [, host] = await outline(editor);
    expect([host.containerName, editor.shown(host.location)]).toEqual(['db', 'main.yml:2 "host": a']);
  });
});

test('each path that leads to one file is a link', () => {
  const main =
    'a: !import/merge\n  - "a.yml"\n  - ${opt:stage}.yml\n  - none.yml\nb: !import/single a.yml#x\nc: ${file(b.yml):x}\nd: a.yml';
  const files = { 'a.yml': 'x: 1', 'b.yml': 'x: 2' };
  return inEditor(withMain(main, files, [{ stage: 'a' }, { stage: 'b' }]), async (editor) => {
    const links = await editor.askIn('documentLink', 'main.yml', 0);
    const shown = links.map(({ range, target }) => [
      editor.shown({ uri: target.replace(/\w+\.yml$/, 'main.yml'), range }),
      target.slice(-5),
    ]);
    expect(shown.sort()).toEqual([
      ['main.yml:2 a.yml', 'a.yml'],
      ['main.yml:5 a.yml#x', 'a.yml'],
      ['main.yml:6 b.yml', 'b.yml'],
    ]);
  });
});

test('an alias has a definition, a hover, references and completion', () => {
  const main =
    'a: &one 1\nb: &two # &no\n  x: 1\n  y: "&no"\nc: !fill:f &three [2]\nd: &one 2\ne: [*one, *three]\nf:\n  <<: *two\n';
  return inEditor(withMain(main), async (editor) => {
    expect((await editor.askAt('definition', 'main.yml', '*o|ne')).map(editor.shown)).toEqual(['main.yml:6 &one']);
    expect((await editor.askAt('definition', 'main.yml', '*th|ree')).map(editor.shown)).toEqual(['main.yml:5 &three']);
    expect((await editor.askAt('hover', 'main.yml', '*t|wo')).contents.value).toContain('\nx: 1\ny: "&no"\n');
    expect((await editor.askAt('references', 'main.yml', '&t|wo')).map(editor.shown)).toEqual([
      'main.yml:2 two',
      'main.yml:9 two',
    ]);
    expect(labelsOf(await editor.ask('completion', 'main.yml', `${main}g: *|\nh: &late 1`))).toEqual([
      'one',
      'three',
      'two',
    ]);
  });
});

test('after pkg: come the dependencies and their files, and the JavaScript tags come last', () => {
  const manifest = JSON.stringify({ dependencies: { '@acme/base': '1' }, 'yaml-fill': { entry: 'main.yml' } });
  return inEditor(
    withMain('', { 'package.json': manifest, 'node_modules/@acme/base/db.yml': 'host: a' }),
    async (editor) => {
      const offered = async (typed) => labelsOf(await editor.ask('completion', 'main.yml', typed));
      expect(await offered('a: !import/single pkg:|')).toEqual(['@acme/base/']);
      expect(await offered('a: !import/single optional:pkg:@acme/b|')).toEqual(['@acme/base/']);
      expect(await offered('a: ${file(pkg:@acme/base/|')).toEqual(['db.yml']);
      expect(await offered('a: !import/single pkg:@acme/base/db.yml#|')).toEqual(['host']);
      const tags = (await editor.ask('completion', 'main.yml', 'a: !|')).sort((a, b) =>
        a.sortText.localeCompare(b.sortText),
      );
      expect([tags[0].label, tags.at(-1).label]).toEqual(['!fill', '!!js/function']);
    },
  );
});

test('a key whose section a later layer replaces still has a hover', () =>
  inEditor(withMain('<<: { db: { host: a } }\ndb: 1'), async (editor) =>
    expect((await editor.askAt('hover', 'main.yml', 'ho|st')).contents.value).toMatch(/db.host: a.*as it is written/s),
  ));
