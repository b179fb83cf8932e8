import type * as ExportsReader from 'resolve.exports';
import { requireExportsReader } from '../platform/on-demand.js';
import { foldersFrom, joinPath } from '../platform/paths.js';
import { platform } from '../platform/platform.js';
import { exists, type Storage } from '../platform/storage.js';
import { decode } from './decode.js';

const { paths } = platform;

/**
 * The path that `name/file` gives from a folder, by Node's rules for `node_modules` and `exports`. Node itself
 * resolves only on the disk, and what is exported only to `import` only from the running module.
 */
export function pathInPackage(name: string, folder: string, storage: Storage): string | undefined {
  const packageName = name.split('/', name.startsWith('@') ? 2 : 1).join('/');
  const subpath = `.${name.slice(packageName.length)}`;
  const above = foldersFrom(storage.realPath(folder));
  // A package can name itself, if it has `exports`.
  const own = above.find((one) => exists(joinPath(one, 'package.json'), storage));
  const ownManifest = own === undefined ? undefined : manifestIn(own, storage);
  const isOwn = ownManifest?.name === packageName && ownManifest.exports !== undefined;
  const home = isOwn
    ? own
    : above.map((one) => paths.resolve(one, `node_modules/${packageName}`)).find((one) => exists(one, storage));
  if (home === undefined) return undefined;

  const manifest = manifestIn(home, storage);
  if (manifest?.exports === undefined || manifest.exports === null)
    return paths.resolve(home, subpath === '.' ? (manifest?.main ?? '.') : subpath);
  for (const require of [true, false]) {
    try {
      const [target] = (requireExportsReader() as typeof ExportsReader).exports(manifest, subpath, { require }) ?? [];
      return paths.resolve(home, target);
    } catch {
      // It is not exported under these conditions.
    }
  }
  return undefined;
}

function manifestIn(folder: string, storage: Storage): ExportsReader.Package | undefined {
  try {
    return JSON.parse(decode(storage.read(joinPath(folder, 'package.json'), 2 ** 22))) as ExportsReader.Package;
  } catch {
    return undefined;
  }
}
