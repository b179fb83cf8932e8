import type { Path } from '../core/settings/options.js';
import type { OpenConfig, OpenOptions } from './open-options.js';

/** As `loadFile`, but the result can be reloaded and closed. */
export async function openFile<T = unknown>(file: Path, options?: OpenOptions<T>): Promise<OpenConfig<T>> {
  // A program that never opens a file does not load the code for it.
  const { open } = await import('./open.js');
  return open(file, options);
}
