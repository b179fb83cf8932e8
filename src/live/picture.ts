import { classOf, isMapping } from '../../tags/keys/mapping.js';
import { isKept } from '../../tags/plain/kept.js';
import { ABSENT } from '../../tags/vocabulary/term.js';

/** Plain data as it was at one moment. What is not plain data stands in a picture as itself. */
export class Picture {
  readonly parts: unknown[] = [];
  /** Which comparison last looked at it, beside which other, and what that found. */
  round = 0;
  other: Picture | undefined = undefined;
  isSame = false;

  constructor(
    readonly original: object,
    readonly kind: string,
    readonly keys: readonly string[],
  ) {}
}

/** Data that is nested more deeply than this is no configuration, and counts by its identity. */
const DEEPEST = 1000;
const NO_KEYS: readonly string[] = [];

/** Takes the pictures of one load. An object keeps its first, as a library may change the options that it is given. */
export class Camera {
  private readonly taken = new Map<unknown, unknown>();

  /** From now on, this object counts by its identity. */
  single(object: unknown): void {
    this.taken.set(object, object);
  }

  /** Takes over a picture from an earlier load. */
  recall(picture: unknown): void {
    if (!(picture instanceof Picture) || this.taken.has(picture.original)) return;
    this.taken.set(picture.original, picture);
    for (const part of picture.parts) this.recall(part);
  }

  take(value: unknown, depth = 0): unknown {
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return value;
    const known = this.taken.get(value);
    if (known) return known;
    const isList = Array.isArray(value);
    if (!isList && !isMapping(value)) return this.written(value, depth);

    const keys = isList ? NO_KEYS : Object.keys(value);
    const picture = new Picture(value, isList ? 'list' : 'mapping', keys);
    this.taken.set(value, picture);
    if (isList) for (const item of value) picture.parts.push(this.take(item, depth + 1));
    for (const key of keys) {
      // A getter is not run, and stands for itself.
      const own = Object.getOwnPropertyDescriptor(value, key) as { get?: unknown; value?: unknown };
      picture.parts.push(own.get ?? this.take(own.value, depth + 1));
    }
    return picture;
  }

  /** YAML itself writes dates, patterns, bytes and kept tags, and each load makes them anew. */
  private written(value: object, depth: number): unknown {
    const kind = isKept(value) ? value.tag : classOf(value);
    let content: unknown;
    if (isKept(value)) content = this.take(value.value, depth + 1);
    else if (kind === 'Date') content = Number(value);
    else if (kind === 'RegExp' || kind === 'Uint8Array')
      content = kind === 'RegExp' ? (value as RegExp).toString() : (value as Uint8Array).join();
    else return value;
    const picture = new Picture(value, kind, NO_KEYS);
    picture.parts.push(content);
    return picture;
  }
}

let rounds = 0;

export function areSame(a: unknown, b: unknown, round = ++rounds): boolean {
  if (Object.is(a, b)) return true;
  if (!(a instanceof Picture && b instanceof Picture) || a.kind !== b.kind || a.parts.length !== b.parts.length)
    return false;
  // Shared data is compared once, and data that holds itself does not lead on for ever.
  if (a.round === round && a.other === b) return a.isSame;
  Object.assign(a, { round, other: b, isSame: true });
  const theirs = a.keys.every((key, index) => key === b.keys[index]) ? b.parts : partsAt(a.keys, b);
  const isSame = a.parts.every((part, index) => areSame(part, theirs[index], round));
  return (a.isSame = isSame);
}

function partsAt(keys: readonly string[], picture: Picture): unknown[] {
  const parts = partsOf(picture);
  return keys.map((key) => (parts.has(key) ? parts.get(key) : ABSENT));
}

const partsOf = ({ keys, parts }: Picture): Map<string, unknown> =>
  new Map(parts.map((part, index) => [keys[index] ?? String(index), part]));

/** The key paths at which two pictures differ, as deep as both are mappings or both lists. */
export function differences(before: unknown, after: unknown): string[] {
  const round = ++rounds;
  const paths: string[] = [];
  const above = new Set<unknown>();
  const visit = (a: unknown, b: unknown, keys: string[]): void => {
    if (above.has(a) || areSame(a, b, round)) return;
    const isCollection = a instanceof Picture && (a.kind === 'list' || a.kind === 'mapping');
    if (!isCollection || !(b instanceof Picture) || a.kind !== b.kind) return void paths.push(keys.join('.'));
    const [old, now] = [partsOf(a), partsOf(b)];
    above.add(a);
    for (const [key, part] of now) visit(old.has(key) ? old.get(key) : ABSENT, part, [...keys, key]);
    for (const key of old.keys()) if (!now.has(key)) paths.push([...keys, key].join('.'));
    above.delete(a);
  };
  visit(before, after, []);
  return paths;
}

/** Each object that is in a picture, plain or not. */
export function objectsIn(picture: unknown): Set<unknown> {
  const parts = new Set([picture]);
  for (const part of parts) if (part instanceof Picture) for (const inner of part.parts) parts.add(inner);
  return new Set(
    [...parts].map((part) => (part instanceof Picture ? part.original : part)).filter((part) => part === Object(part)),
  );
}
