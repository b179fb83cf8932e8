import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocuments, type Connection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { disk } from '../../core/platform/disk.js';

/** The real path of a file's URI. Anything else, such as an untitled buffer, is in no project. */
export function fileOf(uri: string): string | undefined {
  try {
    return disk.realPath(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

interface Listener {
  /** Without a text, the file was closed. */
  onEdit(file: string, text: string | undefined): void;
  onSave(file: string): void;
}

/** The editor's documents. The client names them by URI, and the rest of the server by real path. */
export class Documents {
  private readonly documents = new TextDocuments(TextDocument);
  /** A file may be open under several URIs: through a link, or in another letter case. The last edited is last. */
  private readonly files = new Map<string, string>();

  listen(connection: Connection, listener: Listener): void {
    const { documents, files } = this;
    documents.onDidChangeContent(({ document }) => {
      const file = files.get(document.uri) ?? fileOf(document.uri);
      if (file === undefined) return;
      files.delete(document.uri);
      files.set(document.uri, file);
      listener.onEdit(file, document.getText());
    });
    documents.onDidClose(({ document }) => {
      const file = files.get(document.uri);
      files.delete(document.uri);
      if (file !== undefined) listener.onEdit(file, documents.get(this.openUriOf(file) ?? '')?.getText());
    });
    documents.onDidSave(({ document }) => {
      const file = files.get(document.uri);
      if (file !== undefined) listener.onSave(file);
    });
    documents.listen(connection);
  }

  /** Clients spell URIs in their own ways, so that of an open file is given back as it came. */
  uriOf(file: string): string {
    return this.openUriOf(disk.realPath(file)) ?? pathToFileURL(file).href;
  }

  versionOf(uri: string): number | undefined {
    return this.documents.get(uri)?.version;
  }

  private openUriOf(real: string): string | undefined {
    return [...this.files].findLast(([, file]) => file === real)?.[0];
  }
}
