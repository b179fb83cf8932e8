import path from 'node:path';
import { isInside } from '../files/confine.js';
import { GONE, workingFolder } from './working-folder.js';

/** A path as a message shows it: from the working folder if it is inside that, so that editors can follow it. */
export function display(file: string): string {
  const cwd = workingFolder();
  return cwd !== GONE && isInside(file, cwd) ? path.relative(cwd, file) || '.' : file;
}
