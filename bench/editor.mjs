// The language server on a project of 100 files, driven as an editor would.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';

export const command = fileURLToPath(new URL('../dist/cjs/cli.js', import.meta.url));

/** Makes the server print its heap, after a full collection, when it is signalled. */
const PROBE =
  'data:text/javascript,process.on("SIGUSR2", () => { gc(); console.error(process.memoryUsage().heapUsed); })';

export async function withEditor({ folder, files: [file] }, use) {
  const server = spawn(process.execPath, ['--expose-gc', '--import', PROBE, command, 'lsp']);
  const connection = createMessageConnection(server.stdout, server.stdin);
  const [uri, saved] = [pathToFileURL(file).href, fs.readFileSync(file, 'utf8')];
  let [version, onProblems] = [0, undefined];
  connection.onNotification(
    'textDocument/publishDiagnostics',
    (sent) => sent.version === version && onProblems(sent.diagnostics),
  );
  connection.listen();
  await connection.sendRequest('initialize', { rootUri: pathToFileURL(folder).href, capabilities: {} });
  const change = (method, params) =>
    new Promise((resolve) => ((onProblems = resolve), connection.sendNotification(method, params)));
  const type = (text) =>
    change('textDocument/didChange', { textDocument: { uri, version: ++version }, contentChanges: [{ text }] });
  await change('textDocument/didOpen', { textDocument: { uri, version, languageId: 'yaml', text: saved } });

  try {
    return await use({
      /** Each edit changes a call, so the compiler has to run, and every other one makes it wrong. */
      async edit() {
        const isWrong = version % 2 === 1;
        const problems = await type(saved.replace('max: 5', `max: ${isWrong ? 'x' : ''}${version}`));
        assert.deepStrictEqual(
          problems.map(({ code }) => code),
          isWrong ? ['WRONG_TYPE'] : [],
        );
      },
      /** Types a line into a call, and gives the time from that to the list of choices. */
      async complete(line, wanted) {
        const start = performance.now();
        const problems = type(saved.replace('max: 5', `max: ${version}\n${line}`));
        const items = await connection.sendRequest('textDocument/completion', {
          textDocument: { uri },
          position: { line: 3, character: line.length },
        });
        const time = performance.now() - start;
        assert.ok(items.some(({ label }) => label === wanted));
        await problems;
        return time;
      },
      heap: () =>
        new Promise(
          (resolve) => (server.stderr.once('data', (bytes) => resolve(Number(bytes) / 1e6)), server.kill('SIGUSR2')),
        ),
    });
  } finally {
    connection.dispose();
    server.kill();
  }
}
