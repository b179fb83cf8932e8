// js-yaml gives keys as strings, so a key that means more than its text is marked by a character YAML cannot print.
const MARK = '\uFFFF';

let merges = 0;

/** Each merge key is unique, as a mapping may have several. The padding keeps them in order when sorted. */
export const mergeKey = (operator: string): string => `${MARK}m${String(merges++).padStart(16, '0')}${operator}`;
export const verbatimKey = (text: string): string => `${MARK}v${text}`;
export const taggedKey = (tag: string): string => `${MARK}t${tag}`;

export const isMarked = (key: string): boolean => key.charCodeAt(0) === 0xffff;

export interface Key {
  readonly kind: 'plain' | 'merge' | 'verbatim' | 'tagged';
  /** The key as written; for a merge key its operator, and for a tagged key its tag. */
  readonly text: string;
}

export function readKey(key: string): Key {
  if (isMarked(key)) {
    if (/^.m\d{16}<<<?$/.test(key)) return { kind: 'merge', text: key.slice(18) };
    if (key[1] === 'v') return { kind: 'verbatim', text: key.slice(2) };
    if (key[1] === 't') return { kind: 'tagged', text: key.slice(2) };
  }
  return { kind: 'plain', text: key };
}

/** What a place calls the nth merge key of its mapping. Unlike the key, it is the same each time a file is parsed. */
export const nthMergeKey = (n: number): string => `${MARK}${n}`;

/** The string that js-yaml 4 makes of a parsed key; `undefined` for a list or a mapping. */
export function keyText(key: unknown): string | undefined {
  const isCollection = Array.isArray(key) || Object.prototype.toString.call(key) === '[object Object]';
  return isCollection ? undefined : String(key);
}
