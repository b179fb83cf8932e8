import {
  CodeActionKind,
  ResponseError,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type InitializeParams,
  type InitializeResult,
  type Location,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { complete } from './complete.js';
import { Documents, fileOf } from './documents.js';
import { hover } from './hover.js';
import { connect } from './lifecycle.js';
import { markupFor } from './markup.js';
import { definition, links, type Destination } from './navigate.js';
import { OpenProjects } from './open-projects.js';
import { ProblemPublisher } from './problem-publisher.js';
import type { Cursor } from './query.js';
import { references } from './references.js';
import { prepareRename, rename } from './rename.js';
import { flatSymbols, symbolsOf } from './symbols.js';

/** How long keystrokes are gathered before a check. */
const DEBOUNCE_MS = 10;
/** How long the user must pause before the files of types are looked at. */
const TYPES_CHECK_DELAY_MS = 500;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  documentLinkProvider: {},
  completionProvider: { triggerCharacters: ['!', '{', ':', '.', '/', '(', '#', '*'] },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** What our VS Code extension sends as `initializationOptions`. */
interface ExtensionOptions {
  /** Asks for the notification `yaml-fill/files`, which lists the files that an entry reaches. */
  readonly reportFiles?: boolean;
  /** The URI of each package's folder that this server is to serve. */
  readonly packages?: readonly string[];
}

/** Serves an editor on the standard streams. The connection ends the process. */
export function serve(version: string): Promise<never> {
  new Server(version).listen();
  return new Promise(() => undefined);
}

class Server {
  private readonly connection = connect();
  private readonly documents = new Documents();
  private readonly projects = new OpenProjects(
    () => this.schedule(),
    (error) => this.log(error),
  );
  private readonly publisher = new ProblemPublisher(this.connection, this.projects, this.documents);
  private client: ClientCapabilities = {};
  private isDue = false;
  private timer: NodeJS.Timeout | undefined;
  private checked: Promise<void> = Promise.resolve();
  /** The last list of files that the client was sent, if it asks for them. */
  private reported: string | undefined;

  constructor(private readonly version: string) {}

  listen(): void {
    const { connection, projects } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.schedule());
    connection.onShutdown(async () => {
      await this.checked;
      this.isDue = false;
      clearTimeout(this.timer);
      projects.close();
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const file of filesOf(changes.map(({ uri }) => uri))) projects.lookAgain(file);
      this.schedule();
    });
    this.documents.listen(connection, {
      onEdit: (file, text) => {
        projects.edit(file, text);
        this.publisher.edited.add(file);
        this.schedule();
      },
      onSave: (file) => (projects.lookAgain(file), this.schedule()),
    });
    this.answerAtCursor();
    this.answerForFile();
    connection.listen();
  }

  private initialize({
    workspaceFolders,
    rootUri,
    initializationOptions,
    capabilities,
  }: InitializeParams): InitializeResult {
    const { reportFiles, packages } = (initializationOptions ?? {}) as ExtensionOptions;
    this.client = capabilities ?? {};
    this.projects.folders = filesOf(workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? '']);
    this.projects.onlyPackages = packages && filesOf(packages);
    if (reportFiles) this.reported = '';
    const renameProvider = this.client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true;
    return {
      serverInfo: { name: 'yaml-fill', version: this.version },
      capabilities: { ...CAPABILITIES, renameProvider },
    };
  }

  private answerAtCursor(): void {
    const { connection, projects, documents } = this;
    const located = (all: Destination[]): Location[] =>
      all.map(({ file, range }) => ({ uri: documents.uriOf(file), range }));
    connection.onHover((params) =>
      this.atCursor(params, (cursor) => {
        const markup = markupFor(this.client.textDocument?.hover?.contentFormat);
        const value = hover(projects, cursor, markup);
        return value === undefined ? null : { contents: { kind: markup.kind, value } };
      }),
    );
    connection.onCompletion((params) => {
      const markup = markupFor(this.client.textDocument?.completion?.completionItem?.documentationFormat);
      return this.atCursor(params, (cursor) => complete(projects, cursor, markup), true);
    });
    connection.onDefinition((params) => this.atCursor(params, (cursor) => located(definition(projects, cursor))));
    connection.onReferences((params) =>
      this.atCursor(params, (cursor) =>
        located(references(projects, cursor, params.context?.includeDeclaration ?? true)),
      ),
    );
    connection.onPrepareRename((params) => this.atCursor(params, (cursor) => prepareRename(projects, cursor) ?? null));
    connection.onRenameRequest((params) =>
      this.atCursor(params, (cursor) => {
        const edits = rename(projects, cursor, params.newName);
        return edits
          ? { changes: Object.fromEntries([...edits].map(([file, own]) => [documents.uriOf(file), own])) }
          : null;
      }),
    );
  }

  private answerForFile(): void {
    const { connection, projects, documents } = this;
    connection.onDocumentSymbol(({ textDocument }) =>
      this.answer(textDocument, (file) => {
        if (projects.stagesOf(file).length === 0) return null;
        const symbols = symbolsOf(projects.buffers.view().textOf(file));
        const takesTree = this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
        return takesTree ? symbols : flatSymbols(symbols, textDocument.uri);
      }),
    );
    connection.onDocumentLinks(({ textDocument }) =>
      this.answer(textDocument, (file) =>
        links(projects, file).map(({ range, target }) => ({ range, target: documents.uriOf(target) })),
      ),
    );
    connection.onCodeAction((params) => {
      const canCreateFiles = this.client.workspace?.workspaceEdit?.resourceOperations?.includes('create') ?? false;
      return this.answer(params.textDocument, (file) => this.publisher.fixes(file, params, canCreateFiles));
    });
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
      this.publisher.publish(await this.projects.checkAll());
      if (this.reported !== undefined) this.reportFiles();
      if (!this.isDue) this.timer = setTimeout(() => this.publisher.checkTypesFiles(), TYPES_CHECK_DELAY_MS);
    };
    return (this.checked = this.checked.then(check).catch((error: unknown) => this.log(error)));
  }

  private reportFiles(): void {
    const files = this.projects.all.flatMap(({ stages }) => stages.flatMap((stage) => [...stage.files]));
    const uris = [...new Set(files)].map((file) => this.documents.uriOf(file));
    if (this.reported !== uris.join()) void this.connection.sendNotification('yaml-fill/files', { uris });
    this.reported = uris.join();
  }

  private atCursor<T>(
    { textDocument, position }: TextDocumentPositionParams,
    give: (cursor: Cursor) => T,
    isUrgent = false,
  ): Promise<T | null> {
    const { buffers } = this.projects;
    const withCursor = (file: string): T => {
      const text = buffers.view(buffers.typed).textOf(file);
      return give({ file, position, text, offset: text.offsetOf(position) ?? 0 });
    };
    return this.answer(textDocument, withCursor, isUrgent);
  }

  /** With `isUrgent`, the answer does not wait for the check that the last keystroke has made due. */
  private async answer<T>(
    { uri }: TextDocumentIdentifier,
    give: (file: string) => T,
    isUrgent = false,
  ): Promise<T | null> {
    const file = fileOf(uri);
    if (!file) return null;
    await (isUrgent && this.projects.stagesOf(file).length > 0 ? this.checked : this.catchUp());
    try {
      return give(file);
    } catch (error) {
      // A refusal, such as that of a rename, is for the user.
      if (error instanceof ResponseError) throw error;
      this.log(error);
      return null;
    } finally {
      // Otherwise a check that has become due would run before the answer is written.
      if (this.isDue) this.timer?.refresh();
    }
  }

  private log(error: unknown): void {
    this.connection.console.error(error instanceof Error ? String(error.stack) : String(error));
  }
}

const filesOf = (uris: readonly string[]): string[] => uris.flatMap((uri) => fileOf(uri) ?? []);
