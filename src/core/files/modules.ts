import type { Callable } from '../../../tags/fill/constructors.js';
import { platform } from '../platform/platform.js';
import { kindOrNothing } from '../platform/storage.js';
import { decode } from './decode.js';
import type { FileSettings } from './file-settings.js';
import { moduleAt, pathInPackage } from './packages.js';

const { paths } = platform;

const isRelative = (name: string): boolean => name.startsWith('.') || paths.isAbsolute(name);

/** The real file or the built-in module that `require`, or else `import`, finds from a folder. */
export function resolveModule(name: string, folder: string, { storage, memory }: FileSettings): string | undefined {
  const byRules = (): string | undefined => {
    const file = isRelative(name)
      ? moduleAt(paths.resolve(folder, name), storage)
      : pathInPackage(name, folder, storage, 'file');
    return file && kindOrNothing(file, storage) === 'file' ? storage.realPath(file) : undefined;
  };
  const found = memory && byRules();
  if (found && memory.own(found)) return found;
  try {
    return platform.requireFrom(folder).resolve(name);
  } catch {
    return byRules();
  }
}

/**
 * A module's default export, or else its named exports. `require` is tried first, as it also works in a synchronous
 * load and in Jest's sandbox. The result is a promise only for a module that needs `import()`.
 */
export function moduleExport(file: string, settings?: FileSettings): unknown {
  const source = settings?.memory?.own(file) ? decode(settings.memory.read(file, Infinity)) : undefined;
  try {
    return defaultOf(
      settings && source !== undefined
        ? runInMemory(file, settings, new Map())
        : platform.requireFrom(paths.dirname(file))(file),
    );
  } catch (error) {
    const { code, name } = Object(error) as { code?: string; name?: string };
    if (source !== undefined && name === 'SyntaxError' && /\.m?js$/.test(file)) {
      return platform.importModule(`data:text/javascript,${encodeURIComponent(source)}`).then(defaultOf);
    }
    if (code !== 'ERR_REQUIRE_ESM' && code !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return platform.importModule(file).then(defaultOf);
  }
}

/** Runs a CommonJS module that is only in memory. It can require others there, and anything on the disk. */
function runInMemory(file: string, settings: FileSettings, started: Map<string, { exports: unknown }>): unknown {
  const known = started.get(file);
  if (known) return known.exports;
  const source = decode(settings.storage.read(file, Infinity));
  if (file.endsWith('.json')) return JSON.parse(source);

  const folder = paths.dirname(file);
  const module = { exports: {} };
  const find = (name: string): unknown => {
    const other = resolveModule(name, folder, settings);
    return other && settings.memory?.own(other)
      ? runInMemory(other, settings, started)
      : platform.requireFrom(folder)(name);
  };
  started.set(file, module);
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- `allowCode` has permitted this
  const body = new Function('module', 'exports', 'require', '__filename', '__dirname', source) as Callable;
  body.call(module.exports, module, module.exports, find, file, folder);
  return module.exports;
}

function defaultOf(exported: unknown): unknown {
  const module = Object(exported) as { __esModule?: boolean; default?: unknown; [Symbol.toStringTag]?: string };
  if (!module.__esModule && module[Symbol.toStringTag] !== 'Module') return exported;
  return 'default' in module ? module.default : Object.fromEntries(Object.entries(module));
}
