import { rootOfTools } from '../../core/files/default-root.js';
import { disk } from '../../core/platform/disk.js';
import { workingFolder } from '../../core/platform/paths.js';
import { platform } from '../../core/platform/platform.js';
import { kindOrNothing } from '../../core/platform/storage.js';
import { absolute } from '../../core/settings/locate.js';
import type { DryOptions } from '../../core/settings/options.js';

/** The command and the editor add the working folder to the default root. `file` is `-` for standard input. */
export function withRoot(options: DryOptions, file: string): DryOptions {
  const entry = file === '-' ? workingFolder() : absolute(file);
  const folder = file === '-' || kindOrNothing(entry, disk) === 'folder' ? entry : platform.paths.dirname(entry);
  return { ...options, root: options.root ?? rootOfTools(folder, disk) };
}
