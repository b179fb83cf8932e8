import { builtInSources, builtInTags } from '../../../tags/index.js';
import type { Entries } from '../../../tags/keys/mapping.js';
import type { Fault } from '../../../tags/vocabulary/fault.js';
import type { Rules, Source, Tag } from '../../../tags/vocabulary/tag.js';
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

/** What no option can change, but a drop-in does: how files are read, and what they mean. */
export interface Dialect {
  readonly reading?: Partial<Reading>;
  readonly language?: Partial<Language>;
}

export const LANGUAGE: Language = { tags: builtInTags, sources: builtInSources, pathKey: '$fill', warnsOfSlips: true };
