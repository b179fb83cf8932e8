import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Files } from '../../tags/vocabulary/tag.js';
import { realPath } from '../files/confine.js';
import { ConfinedFiles } from '../files/files.js';
import { ConfigError, placeless } from '../problems/config-error.js';
import type { Path } from '../settings/options.js';
import type { Home, Settings } from '../settings/settings.js';
import { display } from './display.js';
import { loadModule } from './modules.js';
import { requirePeer } from './on-demand.js';
import { GONE, noWorkingFolder, workingFolder } from './working-folder.js';

export interface LoadFiles extends Files {
  entryText(): string;
  /** The files read so far, in order. */
  readonly read: ReadonlySet<string>;
}

/** All that the engine needs of its surroundings. The browser build has platform.browser.ts in this file's place. */
export interface Platform {
  readonly env: () => Readonly<Record<string, string | undefined>>;
  readonly warn: (warning: Error) => void;
  /** The js-yaml that the user installed. */
  readonly peer: () => object;
  readonly files: (settings: Settings) => LoadFiles;
  readonly loadModule: (file: string) => unknown;
  readonly home: (filename: Path | undefined, cwd: Path | undefined) => Home;
  readonly absolute: (target: Path, from?: string) => string;
  readonly folderOf: (file: string) => string;
  readonly display: (file: string) => string;
}

function absolute(target: Path, from = '.'): string {
  const isUrl = typeof target !== 'string' || target.startsWith('file://');
  if (isUrl) return fileURLToPath(typeof target === 'string' ? target : target.href);
  if (path.isAbsolute(target) || path.isAbsolute(from) || workingFolder() !== GONE) return path.resolve(from, target);
  throw new ConfigError([placeless('error', 'FILE_UNREADABLE', noWorkingFolder(target).message)]);
}

export const platform: Platform = {
  env: () => process.env,
  warn: (warning) => process.emitWarning(warning.message, warning.name),
  peer: () => requirePeer() as object,
  files: (settings) => new ConfinedFiles(settings),
  loadModule,
  home(filename, cwd) {
    const given = cwd === undefined ? undefined : absolute(cwd);
    if (filename === undefined) return { file: undefined, real: undefined, folder: given ?? workingFolder() };
    const file = absolute(filename, given);
    return { file, real: realPath(file), folder: given ?? path.dirname(file) };
  },
  absolute,
  folderOf: (file) => path.dirname(file),
  display,
};
