import { distance } from '../../tags/keys/suggest.js';

/** A shorter key is one edit away from too many others. */
const MIN_LENGTH = 3;

/** A longer key is data, such as a URL, and comparing two takes the square of their length. */
const MAX_LENGTH = 100;

/** A few keys are faster to compare with every known key than an index is to build. */
const SEARCHES_WITHOUT_INDEX = 16;

/** A key without its letter case, `-` and `_`. Between digits those stay, as `v1_1` is not `v11`. */
export const normalize = (key: string): string => key.toLowerCase().replace(/[-_](?!\d)|(?<=\D)[-_]/g, '');

const withoutNumbers = (key: string): string => key.replace(/\d+(?:[.:]\d+)*|[-_]/g, '').toLowerCase();

/** Finds the known keys that a new key looks like. A search takes about the same time however many keys there are. */
export class SpellingIndex {
  private readonly byNormalized = new Map<string, string[]>();
  private readonly series = new Set<string>();
  private byHash: Map<number, string[]> | undefined;
  private searches = 0;

  add(key: string): void {
    const normalized = normalize(key);
    this.series.add(withoutNumbers(key));
    if (addTo(this.byNormalized, normalized, key) && this.byHash) indexByHash(normalized, this.byHash);
  }

  /** The keys that differ from this one only in letter case, `-` and `_`. */
  sameLetters(key: string): readonly string[] {
    return this.byNormalized.get(normalize(key)) ?? [];
  }

  /** Whether a key differs from this one only in its numbers, as `node1` does from `node2`. */
  hasSeries(key: string): boolean {
    return this.series.has(withoutNumbers(key));
  }

  /** The keys that differ from this one by a letter that is added, dropped, replaced, or swapped with the next. */
  oneEditAway(key: string): string[] {
    if (key.length < MIN_LENGTH || key.length > MAX_LENGTH) return [];
    const normalized = normalize(key);
    const found = new Set<string>();
    for (const other of this.candidatesFor(normalized)) if (isOneEdit(normalized, other)) found.add(other);
    return [...found].flatMap((other) => this.byNormalized.get(other) ?? []);
  }

  private candidatesFor(normalized: string): Iterable<string> {
    if (this.searches++ < SEARCHES_WITHOUT_INDEX) return this.byNormalized.keys();
    if (!this.byHash) {
      this.byHash = new Map();
      for (const other of this.byNormalized.keys()) indexByHash(other, this.byHash);
    }
    const candidates: string[] = [];
    for (const hash of hashesOf(normalized)) for (const other of this.byHash.get(hash) ?? []) candidates.push(other);
    return candidates;
  }
}

/** A quick test that most keys fail. One edit takes away one letter of the alphabet at most, and brings one. */
export function hasAlmostSameLetters(key: string, others: Iterable<string>): boolean {
  const own = lettersIn(key);
  const isOneAtMost = (bits: number): boolean => (bits & (bits - 1)) === 0;
  for (const other of others) {
    const theirs = lettersIn(other);
    if (isOneAtMost(own & ~theirs) && isOneAtMost(theirs & ~own)) return true;
  }
  return false;
}

/** A bit for each of the letters a to z that a key has, in either case. */
function lettersIn(key: string): number {
  let bits = 0;
  for (let at = 0; at < key.length; at++) {
    const letter = (key.charCodeAt(at) | 0x20) - 0x61;
    if (letter >= 0 && letter < 26) bits |= 1 << letter;
  }
  return bits;
}

/** Adds to the list that a map has under a key, and says whether that list is new. */
export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): boolean {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
  return !list;
}

function isOneEdit(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  // One edit changes two letters at most, so the rest must be the same. That is far cheaper to see than the distance.
  return b.endsWith(a.slice(start + 2)) && distance(a.slice(start), b.slice(start)) === 1;
}

function indexByHash(normalized: string, byHash: Map<number, string[]>): void {
  if (normalized.length <= MAX_LENGTH) for (const hash of hashesOf(normalized)) addTo(byHash, hash, normalized);
}

/**
 * A hash of the text, and one for each way to drop a letter from it. Two texts that are one edit apart always have one
 * of these in common. A hash is the sum of each letter times a weight for its position, so each follows from the last.
 */
function hashesOf(text: string): number[] {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (hash + Math.imul(text.charCodeAt(at), WEIGHTS[at])) & HASH_MASK;
  const hashes = [hash];
  for (let at = text.length - 1; at >= 0; at--) {
    const change = (at + 1 < text.length ? text.charCodeAt(at + 1) : 0) - text.charCodeAt(at);
    if (change !== 0) hashes.push((hash = (hash + Math.imul(change, WEIGHTS[at])) & HASH_MASK));
  }
  return hashes;
}

/** V8 keeps integers of 30 bits without allocating. */
const HASH_MASK = 2 ** 30 - 1;

const WEIGHTS = [1];
while (WEIGHTS.length < MAX_LENGTH) WEIGHTS.push(Math.imul(WEIGHTS[WEIGHTS.length - 1], 0x9e3779b1));
