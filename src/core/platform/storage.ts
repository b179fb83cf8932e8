export type ItemKind = 'file' | 'folder' | 'link' | 'other';

export interface Item {
  readonly name: string;
  readonly kind: ItemKind;
}

/** Where bytes come from. Paths are absolute. What cannot be answered is a `StorageError`. */
export interface Storage {
  /** What is at a path, if anything. */
  kindOf(path: string, followsLink: boolean): ItemKind | undefined;
  /** What is in a folder, in any order. */
  list(folder: string): Item[];
  /** Where a path is, or would be, after symbolic links, and in the letter case that is stored. It never fails. */
  realPath(path: string): string;
  /** A file's content. Bytes may last only until the next read. */
  read(file: string, mostBytes: number): Uint8Array | string;
}

export class StorageError extends Error {
  constructor(
    /** The end of the sentence "… cannot be read:", or `absent`. */
    readonly reason: string,
    /** The size of a file that is too large. It is `Infinity` for a pipe, whose size nobody knows. */
    readonly size?: number,
  ) {
    super(reason);
  }
}

/** What a path leads to, after symbolic links. It is `undefined` also if the storage cannot say. */
export function kindOrNothing(path: string, storage: Storage): ItemKind | undefined {
  try {
    return storage.kindOf(path, true);
  } catch {
    return undefined;
  }
}

export const exists = (path: string, storage: Storage): boolean => kindOrNothing(path, storage) !== undefined;

/** What is in a folder; nothing if it cannot be read. */
export function itemsIn(folder: string, storage: Storage): Item[] {
  try {
    return storage.list(folder);
  } catch {
    return [];
  }
}
