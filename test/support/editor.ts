import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { command, project } from './project';
import { eventually } from './things';

/* eslint-disable @typescript-eslint/no-explicit-any */

/** Drives the built server as a plain client would. In a text, `‸` or else `|` is the cursor. */
export async function editorOn(at, env = {}, capabilities = {}) {
  const server = spawn(process.execPath, [command, 'lsp', '--stdio'], { cwd: at('..'), env });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const [published, texts, logs] = [new Map(), new Map(), []];
  let version = 0;
  connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => void published.set(fileURLToPath(uri), diagnostics),
  );
  connection.onNotification('window/logMessage', ({ message }) => void logs.push(message));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: pathToFileURL(at()).href, capabilities });
  await connection.sendNotification('initialized', {});

  const uriOf = (name) => pathToFileURL(at(name)).href;
  const documentOf = (file) => TextDocument.create('', '', 0, texts.get(file) ?? fs.readFileSync(file, 'utf8'));
  const type = (name, text) => {
    const textDocument = { uri: uriOf(name), version: ++version };
    const isOpen = texts.has(at(name));
    texts.set(at(name), text);
    return isOpen
      ? connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
      : connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: 'yaml', text },
        });
  };
  const ask = async (method, name, marked, more = {}): Promise<any> => {
    const cursor = marked.includes('‸') ? '‸' : '|';
    await type(name, marked.replace(cursor, ''));
    return askIn(method, name, marked.indexOf(cursor), more);
  };
  const askIn = (method, name, offset, more = {}): Promise<any> => {
    const position = documentOf(at(name)).positionAt(offset);
    const params = {
      textDocument: { uri: uriOf(name) },
      position,
      range: { start: position, end: position },
      context: { diagnostics: [], includeDeclaration: true },
      ...more,
    };
    return connection.sendRequest(`textDocument/${method}`, params);
  };
  return {
    published,
    logs,
    type,
    ask,
    /** Asks at an offset, without typing. */
    askIn,
    /** Asks with the cursor where `marked` is in a file as the disk has it. */
    askAt: (method, name, marked, more = {}) =>
      ask(
        method,
        name,
        fs.readFileSync(at(name), 'utf8').replace(marked.replace('|', ''), () => marked),
        more,
      ),
    /** A location as its file, its line and the text that it covers. */
    shown: ({ uri, range }) =>
      `${fileURLToPath(uri).slice(at().length + 1)}:${range.start.line + 1} ${documentOf(fileURLToPath(uri)).getText(range)}`,
    applied: (name, edit) => TextDocument.applyEdits(documentOf(at(name)), [edit]),
    /** Each file that an edit changes, with its new text. */
    edited: ({ changes }) =>
      Object.fromEntries(
        Object.entries<any>(changes).map(([uri, edits]) => [
          fileURLToPath(uri).slice(at().length + 1),
          TextDocument.applyEdits(documentOf(fileURLToPath(uri)), edits),
        ]),
      ),
    messagesOf: (name) => published.get(at(name))?.map(({ message }) => message),
    /** Waits until a file has just these problems, each as its code and the text that it covers. */
    shows: (name, problems) =>
      eventually(() =>
        expect(
          published.get(at(name))?.map(({ code, range }) => `${code} ${documentOf(at(name)).getText(range)}`),
        ).toEqual(problems),
      ),
    async close() {
      await connection.sendRequest('shutdown');
      const exited = new Promise((resolve) => server.once('exit', resolve));
      await connection.sendNotification('exit');
      connection.dispose();
      return exited;
    },
  };
}

/** Runs a test in an editor on a project. The server must log nothing, and end well. */
export async function inEditor(at, use, capabilities = {}) {
  const editor = await editorOn(at, {}, capabilities);
  let status;
  try {
    await use(editor);
  } finally {
    status = await editor.close();
  }
  expect([editor.logs, status]).toEqual([[], 0]);
}

/** A project whose package.json has these settings. */
export const projectWith = (settings, files) =>
  project({ 'package.json': JSON.stringify({ 'yaml-fill': settings }), ...files });

export const labelsOf = (items) => items.map(({ label }) => label);
