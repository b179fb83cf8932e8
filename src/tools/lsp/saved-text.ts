import { decode } from '../../core/files/decode.js';
import { disk } from '../../core/platform/disk.js';
import { DEFAULT_LIMITS } from '../../core/settings/accept-options.js';

/** A file's text as the disk has it, if it can be read. */
export function savedText(file: string): string | undefined {
  try {
    return disk.kindOf(file, true) === 'file' ? decode(disk.read(file, DEFAULT_LIMITS.fileBytes)) : undefined;
  } catch {
    return undefined;
  }
}
