import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createMessageConnection } from 'vscode-languageserver/node';
import { inEditor, projectWith } from '../support/editor';
import { command, project } from '../support/project';
import { eventually } from '../support/things';

const withMain = (main, opt: unknown = {}) => projectWith({ entry: 'main.yml', opt }, { 'main.yml': main });

test('requests are refused before initialize and after shutdown', async () => {
  const server = spawn(process.execPath, [command, 'lsp']);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  const codeOf = (method, params = {}) =>
    connection.sendRequest(method, params).then(
      () => 'answered',
      ({ code }) => code,
    );
  const hover = { textDocument: { uri: 'untitled:a' }, position: { line: 0, character: 0 } };
  const codes = [];
  for (const method of [
    'textDocument/hover',
    'shutdown',
    'initialize',
    'initialize',
    'textDocument/hover',
    'shutdown',
    'textDocument/hover',
  ]) {
    codes.push(await codeOf(method, method === 'initialize' ? { capabilities: {} } : hover));
  }
  const exited = once(server, 'exit');
  await connection.sendNotification('exit');
  expect(await exited).toEqual([0, null]);
  connection.dispose();
  expect(codes).toEqual([-32002, -32002, 'answered', -32600, 'answered', 'answered', -32600]);
});

test('includeDeclaration and context.only are honoured', () =>
  inEditor(withMain('host: a\nb: ${self:host}\nc: ${self:hots}'), async (editor) => {
    const readers = await editor.askAt('references', 'main.yml', 'ho|st', { context: { includeDeclaration: false } });
    expect(readers.map(editor.shown)).toEqual(['main.yml:2 ${self:host}']);
    const actions = (only) => editor.askAt('codeAction', 'main.yml', 'ho|ts', { context: { diagnostics: [], only } });
    expect([(await actions(['quickfix'])).length, (await actions(['refactor', 'source'])).length]).toEqual([1, 0]);
  }));

test('a client that takes plain text gets no Markdown', () =>
  inEditor(
    withMain('host: a'),
    async (editor) => {
      expect((await editor.askAt('hover', 'main.yml', 'ho|st')).contents).toEqual({
        kind: 'plaintext',
        value: 'host: a\n\n- main.yml:1 sets "a"',
      });
      const documented = (await editor.ask('completion', 'main.yml', 'a: !|')).map(
        ({ documentation }) => documentation,
      );
      expect(documented.filter(({ kind, value }) => kind !== 'plaintext' || value.includes('`'))).toEqual([]);
    },
    {
      textDocument: {
        hover: { contentFormat: ['plaintext'] },
        completion: { completionItem: { documentationFormat: ['plaintext'] } },
      },
    },
  ));

test('the stages are named only if some do not have the problem', () =>
  inEditor(
    withMain('dev: 1\na: ${self:nowhere}\nb: ${self:${opt:stage}}', [{ stage: 'dev' }, { stage: 'prod' }]),
    (editor) =>
      eventually(() =>
        expect(editor.messagesOf('main.yml')).toEqual([
          expect.stringMatching(/\.$/),
          expect.stringMatching(/ \[stage=prod\]$/),
        ]),
      ),
  ));

test('a shared file has the problems of every entry, whichever files are open, and they name their entries', () => {
  const manifest = JSON.stringify({ 'yaml-fill': { entry: 'main.yml', root: '../..' } });
  const at = project({
    'shared/db.yml': 'a: ${self:region}\nb: 0640',
    'apps/api/package.json': manifest,
    'apps/api/main.yml': 'db: !import/single ../../shared/db.yml',
    'apps/web/package.json': manifest,
    'apps/web/main.yml': 'db: !import/single ../../shared/db.yml\nregion: eu',
  });
  return inEditor(at, async (editor) => {
    const labels = () => editor.messagesOf('shared/db.yml')?.map((message) => message.slice(message.lastIndexOf('[')));
    const wanted = ['[apps/api/main.yml]', '[apps/api/main.yml; apps/web/main.yml]'];
    await eventually(() => expect(labels()).toEqual(wanted));
    await editor.askAt('hover', 'apps/web/main.yml', 'd|b');
    expect((await editor.askAt('hover', 'shared/db.yml', '|a:')).contents.value).toMatch(
      /apps\/web\/main.yml`\n\n```yaml\ndb.a: eu/,
    );
    expect(labels()).toEqual(wanted);
    await editor.type('apps/api/main.yml', 'db: !import/single ../../shared/db.yml\nregion: us');
    await eventually(() => expect(labels()).toEqual(wanted.slice(1)));
  });
});
