import type { FileSettings } from '../../core/files/file-settings.js';
import { ConfinedFiles } from '../../core/files/files.js';
import type { Mode } from '../../core/resolve/mode.js';
import { runSync, type Operation } from '../../core/resolve/run.js';
import type { Options } from '../../core/settings/options.js';
import { createSettings } from '../../core/settings/settings.js';

/** How a tool reaches the files: the command reads the disk, and `--watch` and the editor also log each read. */
export interface Workspace {
  /** Does an operation that runs no code. */
  run<T>(operation: Operation<T>): T;
  /** The text of a file that is not part of a configuration, if it is there. */
  read(file: string): string | undefined;
}

/** `files` makes the object through which one load reads its files. */
export function workspaceOn(
  options: Options = {},
  files = (settings: FileSettings) => new ConfinedFiles(settings),
  parseCache?: Mode['parseCache'],
): Workspace {
  const own = files(createSettings(options));
  return {
    run: (operation) => runSync({ ...operation, mode: { ...operation.mode, files, parseCache } }),
    read: (file) => own.givenText(file),
  };
}
