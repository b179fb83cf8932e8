import type { LimitValues } from '../../../tags/vocabulary/fault.js';
import type { Storage } from '../platform/storage.js';
import type { Memory } from './memory.js';

/** The entry file's path, the same after symbolic links, and the folder where its imports start. */
export interface EntryLocation {
  readonly file: string | undefined;
  readonly real: string | undefined;
  readonly folder: string;
  /** The entry is a folder of layers. `file` and `folder` are then both its path. */
  readonly isFolder?: boolean;
}

export interface FileSettings {
  /** The disk with `memory` over it, or whichever of the two there is. */
  readonly storage: Storage;
  readonly memory: Memory | undefined;
  readonly home: EntryLocation;
  readonly root: readonly string[] | false | undefined;
  readonly ext: readonly string[];
  readonly limits: LimitValues;
}
