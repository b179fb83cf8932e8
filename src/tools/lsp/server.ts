import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  CodeActionKind,
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
  type CodeActionParams,
  type CodeAction,
  type InitializeParams,
  type InitializeResult,
  type Location,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { quote } from '../../../tags/vocabulary/fault.js';
import { disk } from '../../core/platform/disk.js';
import type { Problem } from '../../core/problems/config-error.js';
import { complete } from './complete.js';
import { diagnosticOf, type FixableDiagnostic } from './diagnostics.js';
import { hover } from './hover.js';
import { definition, references, type Destination } from './navigate.js';
import { OpenProjects } from './open-projects.js';
import type { Cursor } from './query.js';

/** In milliseconds: how long keystrokes are gathered, and how long a pause leaves time to look at the file of types. */
const DEBOUNCE_MS = 10;
const TYPES_CHECK_DELAY_MS = 500;

/** Serves an editor on the standard streams. The connection ends the process. */
export function serve(version: string): Promise<never> {
  new Server(version).listen();
  return new Promise(() => undefined);
}

/** The real path of a file's URI. Anything else, such as an untitled buffer, is in no project. */
function fileOf(uri: string): string | undefined {
  try {
    return disk.realPath(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly projects = new OpenProjects(
    () => this.schedule(),
    (error) => this.log(error),
  );
  private published = new Map<string, FixableDiagnostic[]>();
  private problems: Problem[] = [];
  private stale: Problem[] = [];
  /** Files that have been edited since their problems were last sent. */
  private readonly edited = new Set<string>();
  private isDue = false;
  private timer: NodeJS.Timeout | undefined;
  private checked: Promise<void> = Promise.resolve();
  /** Set if the client wants to know which files are ours: the last list that it was sent. */
  private reported: string | undefined;

  constructor(private readonly version: string) {}

  listen(): void {
    const { connection, documents, projects } = this;
    const located = (all: Destination[]): Location[] =>
      all.map(({ file, range }) => ({ uri: this.uriOf(file), range }));
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.schedule());
    connection.onShutdown(() => (clearTimeout(this.timer), projects.close()));
    connection.onDidChangeWatchedFiles(() => this.schedule());
    documents.onDidChangeContent(({ document }) => this.edit(document.uri, document.getText()));
    documents.onDidClose(({ document }) => this.edit(document.uri, undefined));
    documents.onDidSave(() => this.schedule());
    connection.onHover((params) =>
      this.answer(params, (cursor) => {
        const value = hover(projects, cursor);
        return value === undefined ? null : { contents: { kind: 'markdown' as const, value } };
      }),
    );
    connection.onDefinition((params) => this.answer(params, (cursor) => located(definition(projects, cursor))));
    connection.onReferences((params) => this.answer(params, (cursor) => located(references(projects, cursor))));
    connection.onCompletion((params) => this.answer(params, (cursor) => complete(projects, cursor), true));
    connection.onCodeAction((params) => this.fixes(params));
    documents.listen(connection);
    connection.listen();
  }

  private initialize({ workspaceFolders, rootUri, initializationOptions }: InitializeParams): InitializeResult {
    for (const uri of workspaceFolders?.map((folder) => folder.uri) ?? [rootUri ?? '']) {
      const folder = fileOf(uri);
      if (folder) this.projects.folders.add(folder);
    }
    if ((initializationOptions as { reportFiles?: boolean } | null)?.reportFiles) this.reported = '';
    return {
      serverInfo: { name: 'yaml-fill', version: this.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        completionProvider: { triggerCharacters: ['!', '{', ':', '.', '/', '(', '#'] },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
      },
    };
  }

  private edit(uri: string, text: string | undefined): void {
    const file = fileOf(uri);
    if (!file) return;
    if (text === undefined) this.projects.buffers.delete(file);
    else this.projects.buffers.set(file, text);
    this.edited.add(file);
    this.schedule();
  }

  private schedule(): void {
    if (this.isDue) return;
    this.isDue = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.catchUp(), DEBOUNCE_MS);
  }

  /** Does the check that is due, after any that is under way. */
  private catchUp(): Promise<void> {
    const check = async (): Promise<void> => {
      if (!this.isDue) return;
      this.isDue = false;
      clearTimeout(this.timer);
      this.problems = await this.projects.checkAll();
      this.publish();
      if (!this.isDue) this.timer = setTimeout(() => this.checkTypesFile(), TYPES_CHECK_DELAY_MS);
    };
    return (this.checked = this.checked.then(check).catch((error: unknown) => this.log(error)));
  }

  private checkTypesFile(): void {
    this.stale = this.projects.staleTypes();
    this.publish();
  }

  private publish(): void {
    const published = new Map<string, FixableDiagnostic[]>();
    for (const problem of [...this.problems, ...this.stale]) {
      const file = disk.realPath(problem.file as string);
      published.set(file, [...(published.get(file) ?? []), diagnosticOf(problem, this.projects.textOf(file))]);
    }
    const edited = [...this.edited].filter((file) => this.projects.stagesOf(file).length > 0);
    for (const file of new Set([...edited, ...published.keys(), ...this.published.keys()])) {
      const [diagnostics, before] = [published, this.published].map((all) =>
        (all.get(file) ?? []).map(({ diagnostic }) => diagnostic),
      );
      if (!this.edited.has(file) && JSON.stringify(diagnostics) === JSON.stringify(before)) continue;
      const uri = this.uriOf(file);
      void this.connection.sendDiagnostics({ uri, version: this.documents.get(uri)?.version, diagnostics });
    }
    this.published = published;
    this.edited.clear();
    if (this.reported !== undefined) this.reportFiles();
  }

  private reportFiles(): void {
    const uris = [...new Set(this.projects.stages.flatMap(({ files }) => [...files]))].map((file) => this.uriOf(file));
    if (this.reported !== uris.join()) void this.connection.sendNotification('yaml-fill/files', { uris });
    this.reported = uris.join();
  }

  /** With `isUrgent`, the answer does not wait for a check that the last keystroke has made due. */
  private async answer<T>(
    { textDocument, position }: TextDocumentPositionParams,
    give: (cursor: Cursor) => T,
    isUrgent = false,
  ): Promise<T | null> {
    const file = fileOf(textDocument.uri);
    if (!file) return null;
    await (isUrgent && this.projects.stagesOf(file).length > 0 ? this.checked : this.catchUp());
    try {
      const text = this.projects.textOf(file);
      return give({ file, text, offset: text.offsetOf(position) });
    } catch (error) {
      this.log(error);
      return null;
    } finally {
      // A check that has become due meanwhile would run before the answer is written.
      if (this.isDue) this.timer?.refresh();
    }
  }

  private async fixes({ textDocument: { uri }, range }: CodeActionParams): Promise<CodeAction[]> {
    await this.catchUp();
    return (this.published.get(fileOf(uri) ?? '') ?? []).flatMap(({ diagnostic, fix }) => {
      if (!fix || diagnostic.range.start.line > range.end.line || diagnostic.range.end.line < range.start.line)
        return [];
      const edit = { changes: { [uri]: [fix] } };
      return [
        {
          title: `Change to ${quote(fix.newText)}`,
          kind: CodeActionKind.QuickFix,
          diagnostics: [diagnostic],
          isPreferred: true,
          edit,
        },
      ];
    });
  }

  /** Clients spell URIs in their own ways, so that of an open file is given back as it came. */
  private uriOf(file: string): string {
    const real = disk.realPath(file);
    const open = this.projects.buffers.has(real)
      ? this.documents.keys().find((uri) => fileOf(uri) === real)
      : undefined;
    return open ?? pathToFileURL(file).href;
  }

  private log(error: unknown): void {
    this.connection.console.error(error instanceof Error ? String(error.stack) : String(error));
  }
}
