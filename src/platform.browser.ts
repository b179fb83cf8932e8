import * as peer from 'js-yaml';
import { Fault } from '../tags/fault.js';
import type { Platform } from './platform.js';

function noFiles(): never {
  throw new Fault(
    'FILE_UNREADABLE',
    'Files cannot be read in a browser. Put the content in the source or in the data.',
  );
}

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
  home: (filename) => ({ file: filename?.toString(), real: undefined, folder: '' }),
  absolute: String,
  folderOf: () => '',
  display: String,
};
