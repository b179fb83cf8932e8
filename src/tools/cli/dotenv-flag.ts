import { statSync } from 'node:fs';
import { quote } from '../../../tags/vocabulary/fault.js';
import { problemWithoutFile, type Problem } from '../../core/problems/config-error.js';
import { escapeControls } from '../../core/problems/format.js';
import type { Flags } from './flags.js';

/** A warning if none of the files that `--dotenv` names exists. Some may be missing, as with `.env` and `.env.local`. */
export function dotenvWarnings({ dotenv = [], 'any-env': isUnread }: Flags): Problem[] {
  if (dotenv.length === 0 || isUnread || dotenv.some(mayBeFile)) return [];
  const names = escapeControls(dotenv.map(quote).join(' or '));
  return [problemWithoutFile('warning', 'FILE_NOT_FOUND', `--dotenv adds no variables, as there is no file ${names}.`)];
}

/** A pipe counts as a file. So does what cannot be looked at, for which the load gives an error of its own. */
function mayBeFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch (error) {
    return !['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}
