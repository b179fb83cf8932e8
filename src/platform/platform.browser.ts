import * as peer from 'js-yaml';
import { Fault } from '../../tags/vocabulary/fault.js';
import type { Path } from '../settings/options.js';
import type { Platform } from './platform.js';

function noFiles(): never {
  throw new Fault(
    'FILE_UNREADABLE',
    'Files cannot be read in a browser. Put the content in the source or in the data.',
  );
}

const textOf = (path: Path): string => (typeof path === 'string' ? path : path.href);

/** A platform without files or an environment. */
export const platform: Platform = {
  env: () => ({}),
  warn: (warning) => console.warn(warning.message),
  peer: () => peer,
  files: () => ({
    read: new Set(),
    entryText: noFiles,
    find: noFiles,
    list: noFiles,
    glob: noFiles,
    lookalike: noFiles,
    findPackage: noFiles,
    text: noFiles,
  }),
  loadModule: noFiles,
  home: (filename) => ({ file: filename && textOf(filename), real: undefined, folder: '' }),
  absolute: textOf,
  folderOf: () => '',
  display: String,
};
