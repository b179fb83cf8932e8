import type { Path } from '../core/settings/options.js';
import { open } from './open.js';
import type { OpenConfig, OpenOptions } from './open-options.js';

/** As `loadFile`, but the result can be reloaded and closed. */
export async function openFile<T = unknown>(file: Path, options?: OpenOptions<T>): Promise<OpenConfig<T>> {
  return open(file, options);
}
