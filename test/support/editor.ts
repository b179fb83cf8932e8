import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { command } from './project';
import { eventually } from './things';

/* eslint-disable @typescript-eslint/no-explicit-any */

/** Drives the built server as a plain client would. In a text, `|` is the cursor. */
export async function editorOn(at, env = {}) {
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
  await connection.sendRequest('initialize', { processId: null, rootUri: pathToFileURL(at()).href, capabilities: {} });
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
  const ask = async (method, name, marked): Promise<any> => {
    await type(name, marked.replace('|', ''));
    const position = documentOf(at(name)).positionAt(marked.indexOf('|'));
    const params = {
      textDocument: { uri: uriOf(name) },
      position,
      range: { start: position, end: position },
      context: { diagnostics: [], includeDeclaration: true },
    };
    return connection.sendRequest(`textDocument/${method}`, params);
  };
  return {
    published,
    logs,
    type,
    ask,
    /** Asks with the cursor where `marked` is in a file as the disk has it. */
    askAt: (method, name, marked) =>
      ask(
        method,
        name,
        fs.readFileSync(at(name), 'utf8').replace(marked.replace('|', ''), () => marked),
      ),
    /** A location as its file, its line and the text that it covers. */
    shown: ({ uri, range }) =>
      `${fileURLToPath(uri).slice(at().length + 1)}:${range.start.line + 1} ${documentOf(fileURLToPath(uri)).getText(range)}`,
    applied: (name, edit) => TextDocument.applyEdits(documentOf(at(name)), [edit]),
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
