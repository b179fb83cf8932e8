import path from 'node:path';
import { CompletionItemKind } from 'vscode-languageserver/node';
import { isMarked } from '../../../tags/keys/marks.js';
import { disk } from '../../core/platform/disk.js';
import { foldersFrom } from '../../core/platform/paths.js';
import { exists, itemsIn } from '../../core/platform/storage.js';
import { isFolder } from '../project/settings.js';
import { splitWord, type CompletionRequest, type Offer } from './offer.js';
import { savedText } from './saved-text.js';

const PACKAGE = 'pkg:';

/** An import's path starts at the folder of its file. */
export function importPaths(request: CompletionRequest): Offer[] {
  return pathsFrom(path.dirname(request.cursor.file), request);
}

/** The path of a `${file()}` starts at the entry's folder, or after `^/` at the folder of its file. */
export function filePaths(request: CompletionRequest): Offer[] {
  const { entry } = request.stages[0].project.settings;
  if (request.word.typed.startsWith('^/')) return importPaths(request);
  return pathsFrom(isFolder(entry) ? entry : path.dirname(entry), request);
}

/** The files of a folder or a package, or after `#` the keys of a file. */
function pathsFrom(folder: string, { word, stages, buffers }: CompletionRequest): Offer[] {
  const [done, start] = splitWord(word, /^.*#(?:.*\.)?|^(?:optional:)?pkg:(?=(?:@[^/]*\/)?[^/]*$)|^.*\/|^optional:/);
  const [name, keys] = done.replace(/^optional:|^\^\//, '').split('#') as [string, string?];
  const offer = (kind: CompletionItemKind) => (label: string) => ({ label, kind, start });
  if (name === PACKAGE) {
    const { dependencies, devDependencies } = manifestAt(stages[0].project.settings.manifest);
    return Object.keys({ ...dependencies, ...devDependencies }).map((one) =>
      offer(CompletionItemKind.Module)(`${one}/`),
    );
  }

  const target = name.startsWith(PACKAGE) ? inPackage(name.slice(PACKAGE.length), folder) : path.resolve(folder, name);
  if (target === undefined) return [];
  if (keys !== undefined) {
    const node = buffers.view().textOf(target).nodeAt(keys.split('.').slice(0, -1));
    const names = [...(node?.children ?? [])].map(([key]) => key);
    return names.filter((key) => !isMarked(key)).map(offer(CompletionItemKind.Field));
  }
  return itemsIn(target, disk)
    .filter((item) => !item.name.startsWith('.') || word.typed.startsWith('.', done.length))
    .map(({ name, kind }) =>
      kind === 'folder' ? offer(CompletionItemKind.Folder)(`${name}/`) : offer(CompletionItemKind.File)(name),
    );
}

function inPackage(name: string, folder: string): string | undefined {
  return foldersFrom(folder)
    .map((above) => path.join(above, 'node_modules', name))
    .find((target) => exists(target, disk));
}

function manifestAt(file: string): { dependencies?: object; devDependencies?: object } {
  try {
    return Object(JSON.parse(savedText(file) ?? '')) as object;
  } catch {
    return {};
  }
}
