// Starts the workspace's own language server. All that it knows of the language is in that server.
const fs = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');

/** By the folder whose node_modules has the package, as a monorepo may have several versions. */
const clients = new Map();
/** The files that each server's entries reach. */
const reached = new Map();

/** The nearest installed yaml-fill that has a language server. */
function serverAbove(folder) {
  const home = path.join(folder, 'node_modules/yaml-fill');
  try {
    const { version, bin } = JSON.parse(fs.readFileSync(path.join(home, 'package.json'), 'utf8'));
    return version.startsWith('1.0.') ? undefined : { folder, module: path.join(home, bin['yaml-fill']) };
  } catch {
    return path.dirname(folder) === folder ? undefined : serverAbove(path.dirname(folder));
  }
}

function startFor({ uri, languageId }) {
  const isOurs = uri.scheme === 'file' && ['yaml', 'yaml-fill'].includes(languageId);
  // A file from outside the workspace is not covered by its trust.
  const isTrusted = vscode.workspace.isTrusted && vscode.workspace.getWorkspaceFolder(uri);
  const server = isOurs && isTrusted && serverAbove(path.dirname(uri.fsPath));
  if (!server || clients.has(server.folder)) return;

  const client = new LanguageClient(
    'yaml-fill',
    { module: server.module, args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: ['yaml', 'yaml-fill'].map((language) => ({ scheme: 'file', language })),
      workspaceFolder: { uri: vscode.Uri.file(server.folder), name: path.basename(server.folder), index: 0 },
      initializationOptions: { reportFiles: true },
      // Where several servers run, each file is told to the nearest alone.
      middleware: {
        didOpen: async (document, next) => isServedBy(server, document) && next(document),
        didChange: async (event, next) => isServedBy(server, event.document) && next(event),
      },
    },
  );
  clients.set(server.folder, client);
  client.onNotification('yaml-fill/files', ({ uris }) => {
    reached.set(client, new Set(uris.map((one) => vscode.Uri.parse(one).toString())));
    vscode.workspace.textDocuments.forEach(claim);
  });
  client.start();
}

const isServedBy = ({ folder }, { uri }) => serverAbove(path.dirname(uri.fsPath))?.folder === folder;

/** Red Hat's YAML extension flags each `!fill:path` that it has not been told of, but only in the language `yaml`. */
function claim(document) {
  const isReached = [...reached.values()].some((uris) => uris.has(document.uri.toString()));
  if (isReached && document.languageId === 'yaml' && vscode.workspace.getConfiguration('yaml-fill').get('claimFiles')) {
    vscode.languages.setTextDocumentLanguage(document, 'yaml-fill');
  }
}

exports.activate = ({ subscriptions }) => {
  const { workspace } = vscode;
  subscriptions.push(
    workspace.onDidOpenTextDocument(startFor),
    workspace.onDidOpenTextDocument(claim),
    workspace.onDidGrantWorkspaceTrust(() => workspace.textDocuments.forEach(startFor)),
  );
  workspace.textDocuments.forEach(startFor);
};

exports.deactivate = () => Promise.all([...clients.values()].map((client) => client.stop()));
