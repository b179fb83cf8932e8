import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { disk } from './disk.js';
import { importModule, requireFrom } from './modules.js';
import { readPipe } from './pipe.js';
import type { Storage } from './storage.js';

/** The part of `node:path` that is used. */
export interface PathSyntax {
  readonly sep: string;
  isAbsolute(target: string): boolean;
  resolve(folder: string, target: string): string;
  dirname(target: string): string;
  basename(target: string): string;
  relative(folder: string, target: string): string;
}

/** All that the engine needs of its surroundings. The browser build has platform.browser.ts in this file's place. */
export interface Platform {
  readonly env: () => Readonly<Record<string, string | undefined>>;
  readonly warn: (warning: Error) => void;
  readonly disk: Storage | undefined;
  readonly readPipe: ((file: string, mostBytes: number) => Uint8Array) | undefined;
  readonly paths: PathSyntax;
  /** Whether `Main.yml` and `main.yml` are usually one file, as on Windows and macOS. */
  readonly ignoresCase: boolean;
  /** The conditions of a package's `exports` that both `require` and `import` meet. */
  readonly conditions: readonly string[];
  readonly pathOfUrl: (url: string) => string;
  /** It may throw, as the folder may be deleted or forbidden. */
  readonly workingFolder: () => string;
  readonly homeFolder: () => string | undefined;
  readonly hostName: () => string | undefined;
  /** Node's `require` for a folder. */
  readonly requireFrom: (folder: string) => { (name: string): unknown; resolve(name: string): string };
  readonly importModule: (fileOrUrl: string) => Promise<unknown>;
}

/** Few loads need `node:os`, so it is not imported. */
function hostName(): string | undefined {
  try {
    const os = process.getBuiltinModule?.('node:os') ?? (requireFrom(path.sep)('node:os') as { hostname(): string });
    return os.hostname();
  } catch {
    // Node's and Deno's permissions may forbid the question.
    return undefined;
  }
}

export const platform: Platform = {
  env: () => process.env,
  warn: (warning) => process.emitWarning(warning.message, warning.name),
  disk,
  readPipe: (file, mostBytes) => readPipe(file, mostBytes),
  paths: path,
  ignoresCase: process.platform === 'win32' || process.platform === 'darwin',
  conditions: ['node', 'node-addons', ...(Reflect.get(process.features, 'require_module') ? ['module-sync'] : [])],
  pathOfUrl: fileURLToPath,
  workingFolder: () => process.cwd(),
  homeFolder: () => process.env[process.platform === 'win32' ? 'USERPROFILE' : 'HOME'],
  hostName,
  requireFrom: (folder) => requireFrom(folder),
  importModule: (fileOrUrl) => importModule(fileOrUrl),
};
