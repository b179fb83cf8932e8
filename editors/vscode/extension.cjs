// Runs the language server of each yaml-fill that the workspace has installed. What is known of the language is all
// in that server.
const path = require('node:path');
const vscode = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');
const { installationFor, nearestManifest, usesYamlFill } = require('./installations.cjs');

const { commands, languages, window, workspace } = vscode;

/** Editors do not watch node_modules, so an install or an update is found by looking this often. */
const LOOK_EVERY_MS = 3000;
const YAML_LANGUAGES = ['yaml', 'yaml-fill'];
/** A config/ folder may have layers in JSON. */
const LANGUAGES = [...YAML_LANGUAGES, 'json', 'jsonc', 'json5'];

/** Each package.json of the workspace that names yaml-fill. */
let manifests = [];
/** Each running client with the URIs of the files that its entries reach, by its installation and its packages. */
const servers = new Map();
/** What the user has been told, so that it is said once. */
const told = new Set();
/** The URIs of the files that were given our language. */
const claimed = new Set();
let queue = Promise.resolve();
let output;
let status;

/** Starting and stopping take time, and must not overlap. */
function inTurn(work) {
  queue = queue.then(work).catch((error) => output.appendLine(String(error?.stack ?? error)));
  return queue;
}

async function findManifests() {
  const below = await workspace.findFiles('**/package.json', '**/node_modules/**', 5000);
  // A file from outside the workspace is not covered by its trust.
  const open = workspace.textDocuments.filter(({ uri }) => uri.scheme === 'file' && workspace.getWorkspaceFolder(uri));
  const folders = [
    ...(workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    ...open.map(({ uri }) => path.dirname(uri.fsPath)),
  ];
  const all = [...below.map(({ fsPath }) => fsPath), ...folders.flatMap((folder) => nearestManifest(folder) ?? [])];
  manifests = [...new Set(all)]
    .filter((file) => !file.split(path.sep).includes('node_modules') && usesYamlFill(file))
    .sort();
  await updateServers();
}

/** Runs one server for each installed copy, for all the packages that use that copy. */
async function updateServers() {
  if (!workspace.isTrusted) return;
  const groups = new Map();
  const complaints = [];
  for (const manifest of manifests) {
    const installation = installationFor(manifest);
    const name = workspace.asRelativePath(manifest);
    if (!installation) {
      complaints.push(`yaml-fill is not installed for ${name}. Run npm install, and its language server will start.`);
    } else if (installation.version.startsWith('1.0.')) {
      complaints.push(`The yaml-fill that is installed for ${name} has no language server. Update it to 1.2 or later.`);
    } else {
      const id = JSON.stringify(installation);
      groups.set(id, { installation, manifests: [...(groups.get(id)?.manifests ?? []), manifest] });
    }
  }
  tell(complaints);

  const wanted = new Map([...groups.values()].map((group) => [JSON.stringify(group), group]));
  for (const id of [...servers.keys()].filter((one) => !wanted.has(one))) await stop(id);
  for (const [id, group] of wanted) if (!servers.has(id)) await start(id, group);
}

function tell(complaints) {
  status.selector = complaints.length > 0 ? YAML_LANGUAGES : [];
  status.detail = complaints[0];
  const fresh = complaints.filter((complaint) => !told.has(complaint));
  for (const complaint of fresh) told.add(complaint);
  // A monorepo that is not installed would give a message for each package.
  if (fresh.length > 0) void window.showWarningMessage(fresh[0]);
}

async function start(id, { installation, manifests: served }) {
  const packages = served.map((manifest) => vscode.Uri.file(path.dirname(manifest)).toString());
  const client = new LanguageClient(
    'yaml-fill',
    { module: installation.module, args: ['lsp'], transport: TransportKind.stdio },
    {
      documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
      outputChannel: output,
      initializationOptions: { reportFiles: true, packages },
      middleware: {
        provideDocumentSymbols: (document, token, next) => (hasOtherOutline(document) ? [] : next(document, token)),
      },
    },
  );
  const server = { client, reached: new Set() };
  servers.set(id, server);
  client.onNotification('yaml-fill/files', ({ uris }) => {
    server.reached = new Set(uris.map((one) => vscode.Uri.parse(one).toString()));
    workspace.textDocuments.forEach(claim);
  });
  // The client shows its own message if the server does not start.
  await client.start().catch(() => undefined);
}

async function stop(id) {
  const { client } = servers.get(id);
  servers.delete(id);
  // A server that has crashed cannot be asked to stop.
  await client.dispose().catch(() => undefined);
}

async function stopAll() {
  for (const id of [...servers.keys()]) await stop(id);
}

function hasOtherOutline({ languageId }) {
  if (languageId === 'yaml') return vscode.extensions.getExtension('redhat.vscode-yaml') !== undefined;
  return languageId !== 'yaml-fill';
}

/** Red Hat's YAML extension flags each `!fill:path` that it has not been told of, but only in the language `yaml`. */
function claim(document) {
  const uri = document.uri.toString();
  const isReached = [...servers.values()].some(({ reached }) => reached.has(uri));
  const isWanted = isReached && workspace.getConfiguration('yaml-fill').get('claimFiles');
  if (isWanted && document.languageId === 'yaml') {
    claimed.add(uri);
    void languages.setTextDocumentLanguage(document, 'yaml-fill');
  } else if (!isWanted && document.languageId === 'yaml-fill' && claimed.delete(uri)) {
    void languages.setTextDocumentLanguage(document, 'yaml');
  }
}

/** The servers are not told of TypeScript files, but the warning of stale types stands in one. */
async function fixesOfTypes(document, range, context) {
  if (!context.diagnostics.some(({ source }) => source === 'yaml-fill')) return [];
  const fixes = [...servers.values()].map(async ({ client }) => {
    const { asTextDocumentIdentifier, asRange } = client.code2ProtocolConverter;
    const params = {
      textDocument: asTextDocumentIdentifier(document),
      range: asRange(range),
      context: { diagnostics: [] },
    };
    const actions = await client.sendRequest('textDocument/codeAction', params);
    return client.protocol2CodeConverter.asCodeActionResult(actions ?? []);
  });
  return (await Promise.all(fixes)).flat();
}

exports.activate = ({ subscriptions }) => {
  output = window.createOutputChannel('yaml-fill');
  status = Object.assign(languages.createLanguageStatusItem('yaml-fill', []), {
    text: 'yaml-fill is not running',
    severity: vscode.LanguageStatusSeverity.Warning,
    command: { command: 'yaml-fill.restart', title: 'Restart' },
  });
  const look = () => inTurn(findManifests);
  const watcher = workspace.createFileSystemWatcher('**/package.json');
  const onManifest = ({ fsPath }) => fsPath.split(path.sep).includes('node_modules') || look();
  const timer = setInterval(() => inTurn(updateServers), LOOK_EVERY_MS);
  subscriptions.push(
    output,
    status,
    watcher,
    { dispose: () => clearInterval(timer) },
    watcher.onDidCreate(onManifest),
    watcher.onDidChange(onManifest),
    watcher.onDidDelete(onManifest),
    workspace.onDidGrantWorkspaceTrust(look),
    workspace.onDidChangeWorkspaceFolders(() => (inTurn(stopAll), look())),
    workspace.onDidOpenTextDocument(claim),
    workspace.onDidChangeConfiguration(() => workspace.textDocuments.forEach(claim)),
    languages.registerCodeActionsProvider(
      { scheme: 'file', language: 'typescript' },
      { provideCodeActions: fixesOfTypes },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    commands.registerCommand('yaml-fill.restart', async () => {
      told.clear();
      await Promise.all([inTurn(stopAll), look()]);
      if (!workspace.isTrusted) void window.showWarningMessage('yaml-fill runs only in a trusted workspace.');
      else if (manifests.length === 0)
        void window.showWarningMessage('No package.json in this workspace names yaml-fill.');
    }),
  );
  look();
};

exports.deactivate = () => inTurn(stopAll);
