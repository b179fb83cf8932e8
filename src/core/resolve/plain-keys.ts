import { isMapping, type Entries } from '../../../tags/keys/mapping.js';
import { holdsMark } from '../../../tags/keys/marks.js';
import type { Settings } from '../settings/settings.js';

/**
 * Whether a key can be read straight from a parsed mapping. It cannot if a merge key, a path object, a key with dots or
 * an item selector could supply it.
 */
export function isPlain(content: unknown, key: string, settings: Settings): content is Entries {
  if (!isMapping(content) || (key.includes('[') && !Object.hasOwn(content, key))) return false;
  const { isSpecial, dotted } = summaryOfKeys(content, settings);
  return !isSpecial && !dotted.has(key);
}

interface KeySummary {
  /** It merges, or is a path object. */
  readonly isSpecial: boolean;
  readonly hasVariables: boolean;
  /** What stands before the first dot of each key that has one. */
  readonly dotted: ReadonlySet<string>;
}

/** A file may be asked for each of its thousands of keys, so they are looked through once a load. */
const summaries = new WeakMap<Settings, Map<object, KeySummary>>();

export function summaryOfKeys(content: Entries, settings: Settings): KeySummary {
  const known = summaries.get(settings) ?? new Map<object, KeySummary>();
  let summary = known.get(content);
  if (!summary) {
    const keys = Object.keys(content);
    summary = {
      isSpecial: keys.some((key) => holdsMark(key) || key === settings.bareMergeKey || key === settings.pathKey),
      hasVariables: keys.some((key) => key.includes('${')),
      dotted: new Set(keys.filter((key) => key.includes('.')).map((key) => key.split('.', 1)[0])),
    };
    summaries.set(settings, known.set(content, summary));
  }
  return summary;
}
