import { builtInSources, builtInTags } from '../../../tags/index.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import type { Fault } from '../../../tags/vocabulary/fault.js';
import type { FileEntry, Rules, Source, Tag } from '../../../tags/vocabulary/tag.js';
import type { Thunk } from '../../../tags/vocabulary/thunk.js';
import type { Reading } from '../parse/reading.js';

/** What the YAML means. */
export interface Language extends Pick<Rules, 'pathKey' | 'claims' | 'warnsOfSlips'> {
  readonly tags: readonly Tag[];
  readonly sources: readonly Source[];
  /** A key that merges even when it is quoted, or comes from JSON or a module. */
  readonly bareMergeKey?: string;
  /** Sees each string, special mapping and thunk before it is bound, and may refuse it or leave it as a `value`. */
  readonly intercept?: (parsed: string | Entries | Thunk) => Fault | 'value' | undefined;
}

/** What decides which files of a folder are layers. */
export interface LayerChoice {
  readonly stage: string;
  readonly host: string | undefined;
  readonly instance: string | undefined;
  /** Whether the files named local count. */
  readonly hasLocal: boolean;
}

/** How a folder is read, where that differs from `loadFile`. */
export interface FolderRules {
  /** The folders to read in the place of the entry. They may be missing or empty. */
  readonly folders?: readonly string[];
  /** It goes over what the environment chooses. */
  readonly choice?: Partial<LayerChoice> | undefined;
  /** Takes the place of NODE_CONFIG. Each `name` is what messages call the value. */
  readonly jsonValues?: readonly { readonly name: string; readonly value: Entries }[];
  /** Reads a variable whose `__format` is yaml. */
  readonly readYaml?: (text: string) => unknown;
  /** With this, a variable that its `__format` cannot convert is no error, and leaves its key `undefined`. */
  readonly tolerate?: (message: string) => void;
  /** Says which files to pass over. */
  readonly skips?: (file: FileEntry) => boolean;
  /** Is told of each file of the folder, before the file is parsed or run. */
  readonly onFile?: (file: string, text: string) => void;
}

/** What a drop-in changes and no option can: how files are read, and what they mean. */
export interface Dialect {
  readonly reading?: Partial<Reading>;
  readonly language?: Partial<Language>;
  /** `false` if the entry may not be a folder. */
  readonly folderRules?: FolderRules | false;
}

export const LANGUAGE: Language = { tags: builtInTags, sources: builtInSources, pathKey: '$fill', warnsOfSlips: true };
