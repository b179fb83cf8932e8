import { classOf } from './mapping.js';

// js-yaml gives keys as strings, so a key that means more than its text is marked. The mark is random, so that no
// file or outside value can forge it, and is kept on `globalThis`, so that the ESM and CommonJS builds agree on it.
const shared = globalThis as Record<symbol, string | undefined>;
const MARK = (shared[Symbol.for('yaml-fill.key')] ??= `\uFFFF${Math.random().toString(36).slice(2)}`);

let merges = 0;

/** Each merge key is unique, as a mapping may have several. The padding keeps them in order when sorted. */
export const mergeKey = (operator: string): string => `${MARK}m${String(merges++).padStart(16, '0')}${operator}`;
export const verbatimKey = (text: string): string => `${MARK}v${text}`;
export const taggedKey = (tag: string): string => `${MARK}t${tag}`;

export const isMarked = (key: string): boolean => key.charCodeAt(0) === 0xffff && key.startsWith(MARK);

/** Whether a mark is anywhere in a text. js-yaml joins a list that is a key, and `!!pairs` makes values of keys. */
export const holdsMark = (text: string): boolean => text.includes('\uFFFF') && withoutMarks(text) !== text;

// js-yaml cuts a long key short with three dots, even in the middle of a mark.
const MARKS = new RegExp(`${MARK}(?:m\\d*|[vt])?|\\uFFFF[a-z\\d]*(?=\\.{3}$)`, 'g');

export const withoutMarks = (text: string): string => text.replace(MARKS, '');

export interface Key {
  readonly kind: 'plain' | 'merge' | 'verbatim' | 'tagged';
  /** The key as written; for a merge key its operator, and for a tagged key its tag. */
  readonly text: string;
}

export function readKey(key: string): Key {
  if (!holdsMark(key)) return { kind: 'plain', text: key };
  const text = withoutMarks(key);
  const letter = isMarked(key) ? key[MARK.length] : 'v';
  if (letter === 'm' && (text === '<<' || text === '<<<')) return { kind: 'merge', text };
  return { kind: letter === 't' ? 'tagged' : 'verbatim', text };
}

/** What a place calls the nth merge key of its mapping. Unlike the key, it is the same each time a file is parsed. */
export const nthMergeKey = (n: number): string => `${MARK}${n}`;

/** The string that js-yaml 4 makes of a parsed key; `undefined` for a list or a mapping. */
export function keyText(key: unknown): string | undefined {
  const isCollection = Array.isArray(key) || classOf(key) === 'Object';
  return isCollection ? undefined : String(key);
}
