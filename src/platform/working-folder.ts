import type { Fault } from '../../tags/vocabulary/fault.js';
import { unreadable } from './disk.js';

/** Stands for a working folder that was deleted or may not be read. Only a relative path needs it, and fails. */
export const GONE = '';

export function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return GONE;
  }
}

export function noWorkingFolder(name: string): Fault {
  return unreadable(name, 'the working folder, where its path starts, is deleted or may not be read');
}
