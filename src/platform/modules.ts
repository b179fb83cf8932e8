import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as ExportsReader from 'resolve.exports';
import { exists, realPath } from '../files/confine.js';
import { requireExportsReader } from './on-demand.js';

const requireFrom = (folder: string): NodeJS.Require => createRequire(path.join(folder, 'index.js'));

/** The file or built-in module that a name gives from a folder. */
export function resolvePackage(name: string, folder: string): string | undefined {
  try {
    return requireFrom(folder).resolve(name);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED'
      ? resolveImport(name, folder)
      : undefined;
  }
}

/** What a package exports only to `import`. Node can resolve that from the running module alone. */
function resolveImport(name: string, folder: string): string | undefined {
  const packageName = name.split('/', name.startsWith('@') ? 2 : 1).join('/');
  const homes = (requireFrom(folder).resolve.paths(name) ?? []).map((modules) => path.join(modules, packageName));
  const home = homes.find((one) => exists(path.join(one, 'package.json')));
  try {
    if (home === undefined) return undefined;
    const manifest = JSON.parse(fs.readFileSync(path.join(home, 'package.json'), 'utf8')) as ExportsReader.Package;
    const [target] =
      (requireExportsReader() as typeof ExportsReader).exports(manifest, `.${name.slice(packageName.length)}`) ?? [];
    return realPath(path.join(home, target));
  } catch {
    return undefined;
  }
}

/**
 * A module's default export, else its named ones. `require` comes first, as it also serves the synchronous
 * functions and Jest's sandbox; the result is a promise only for a module that it cannot load.
 */
export function loadModule(file: string): unknown {
  try {
    return defaultOf(requireFrom(path.resolve(file, '..'))(file));
  } catch (error) {
    const { code } = Object(error) as NodeJS.ErrnoException;
    if (code !== 'ERR_REQUIRE_ESM' && code !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return import(pathToFileURL(file).href).then(defaultOf);
  }
}

function defaultOf(exported: unknown): unknown {
  const module = Object(exported) as { __esModule?: boolean; default?: unknown; [Symbol.toStringTag]?: string };
  if (!module.__esModule && module[Symbol.toStringTag] !== 'Module') return exported;
  return 'default' in module ? module.default : Object.fromEntries(Object.entries(module));
}
