// Finds a package's files as `require.resolve` does. Node's own resolver will not do: it cannot see the option `files`,
// it never gives a folder, and it caches what it has read, so a reload would miss a change.

import { foldersFrom, joinPath } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { exists, kindOrNothing, type Storage } from '../platform/storage.js';
import { decode } from './decode.js';
import { exportedPath } from './package-exports.js';

const { paths } = platform;

const EXTENSIONS = ['.js', '.json', '.node'];
const MANIFEST_BYTES = 2 ** 22;

/** Each field may hold anything. */
type Manifest = Readonly<Partial<Record<'name' | 'main' | 'exports', unknown>>>;

/**
 * The path that `name` or `name/file` gives from a folder. If that is a folder, `wanted` says whether to stop there or
 * to go on to its main file.
 */
export function pathInPackage(
  specifier: string,
  folder: string,
  storage: Storage,
  wanted: 'file' | 'file or folder',
): string | undefined {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const subpath = `.${specifier.slice(name.length)}`;
  const above = foldersFrom(storage.realPath(folder));

  // A package can name itself, if it has `exports`.
  const own = above.find((one) => isNodeModules(one) || exists(joinPath(one, 'package.json'), storage));
  const ownManifest = own === undefined ? {} : manifestIn(own, storage);
  if (own && ownManifest.name === name && hasExports(ownManifest)) return exported(own, ownManifest, subpath);

  for (const parent of above.filter((one) => !isNodeModules(one))) {
    const home = paths.resolve(parent, `node_modules/${name}`);
    const manifest = manifestIn(home, storage);
    if (hasExports(manifest)) return exported(home, manifest, subpath);

    const target = paths.resolve(home, subpath);
    const named = subpath === '.' && typeof manifest.main === 'string' ? paths.resolve(home, manifest.main) : target;
    if (wanted === 'file or folder' && kindOrNothing(named, storage) === 'folder') return named;
    const file = namesFolder(specifier) ? mainOf(target, storage) : moduleAt(target, storage);
    if (file) return file;
  }
  return undefined;
}

/** The file that `require` loads for an absolute path: that file, one with an extension added, or a folder's main file. */
export function moduleAt(target: string, storage: Storage): string | undefined {
  return firstFile(withExtensions(target), storage) ?? mainOf(target, storage);
}

function mainOf(folder: string, storage: Storage): string | undefined {
  const { main } = manifestIn(folder, storage);
  const named = typeof main === 'string' && main !== '' ? [paths.resolve(folder, main)] : [];
  return firstFile([...named.flatMap(withExtensions), ...[...named, folder].flatMap(indexFiles)], storage);
}

const withExtensions = (target: string): string[] => [target, ...EXTENSIONS.map((extension) => target + extension)];
const indexFiles = (folder: string): string[] => EXTENSIONS.map((extension) => joinPath(folder, `index${extension}`));
const namesFolder = (specifier: string): boolean => /\/\.{0,2}$/.test(specifier);
const isNodeModules = (folder: string): boolean => paths.basename(folder) === 'node_modules';
const hasExports = ({ exports }: Manifest): boolean => exports !== undefined && exports !== null;

function firstFile(candidates: string[], storage: Storage): string | undefined {
  return candidates.find((candidate) => kindOrNothing(candidate, storage) === 'file');
}

/** What is exported only to `import` is found too, as the program that loads the configuration may be an ES module. */
function exported(home: string, { exports }: Manifest, subpath: string): string | undefined {
  const under = (condition: string): string | undefined =>
    exportedPath(exports, subpath, [...platform.conditions, condition]);
  const target = under('require') ?? under('import');
  return target && paths.resolve(home, target);
}

function manifestIn(folder: string, storage: Storage): Manifest {
  try {
    return Object(JSON.parse(decode(storage.read(joinPath(folder, 'package.json'), MANIFEST_BYTES)))) as Manifest;
  } catch {
    return {};
  }
}
