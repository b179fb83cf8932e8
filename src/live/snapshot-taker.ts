import { classOf, isMapping, type Entries } from '../../tags/keys/mapping.js';
import { isKept } from '../../tags/plain/kept.js';
import { nextRound, Snapshot } from './snapshot.js';

/** Data that is nested more deeply than this is no configuration, and counts by its identity. */
const MAX_DEPTH = 1000;
const NO_KEYS: readonly string[] = [];

/** Takes the snapshots of one load. An object is copied once, as a library may change the options that it is given. */
export class SnapshotTaker {
  private readonly taken = new Map<unknown, unknown>();
  private isInResult = false;

  /** The snapshot of what a call gave. Only a list or mapping that will not be closed is copied. */
  takeResult(result: unknown, isClosable: boolean): unknown {
    if (typeof result !== 'object' || result === null) return result;
    if (isClosable || !(Array.isArray(result) || isMapping(result))) this.taken.set(result, result);
    this.isInResult = true;
    const snapshot = this.take(result);
    this.isInResult = false;
    // A function that returns its argument gives an object that has a snapshot already.
    if (snapshot instanceof Snapshot) snapshot.isFromCall = true;
    return snapshot;
  }

  /** Takes over the snapshot of a kept call's result, which the program may have changed since. */
  reuse(snapshot: unknown): void {
    if (!(snapshot instanceof Snapshot) || this.taken.has(snapshot.original)) return;
    this.taken.set(snapshot.original, snapshot);
    for (const part of snapshot.parts) this.reuse(part);
  }

  take(value: unknown, depth = 0): unknown {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return value;
    const known = this.taken.get(value);
    if (known) return known;
    const isList = Array.isArray(value);
    if (!isList && !isMapping(value)) return this.scalarSnapshot(value, depth);

    const keys = isList ? NO_KEYS : Object.keys(value);
    const snapshot = this.add(value, isList ? 'list' : 'mapping', keys, isList ? value.length : keys.length);
    const { parts } = snapshot;
    for (let index = 0; index < parts.length; index++) {
      // A getter is not run. The snapshot holds the getter function.
      const own: { get?: unknown; value?: unknown } | undefined = isList
        ? undefined
        : Object.getOwnPropertyDescriptor(value, keys[index]);
      parts[index] = own?.get ?? this.take(isList ? value[index] : own?.value, depth + 1);
    }
    return snapshot;
  }

  /** As `take`, but each part that is still equal to the `old` snapshot reuses it, so that only changes cost memory. */
  retake(value: unknown, old: unknown, round = nextRound()): unknown {
    if (typeof value !== 'object' || value === null) return value;
    // A part that aliases lead to a second time is left to `take`, which remembers what it has seen.
    if (!(old instanceof Snapshot) || old.round === round || this.taken.has(value) || !hasSameKeys(value, old))
      return this.take(value);

    old.round = round;
    let snapshot = old;
    for (let index = 0; index < old.parts.length; index++) {
      // The old part may stand for a getter, which must not be run.
      if (typeof old.parts[index] === 'function') return this.take(value);
      const part = this.retake((value as Entries)[old.keys[index] ?? index], old.parts[index], round);
      if (snapshot === old && part === old.parts[index]) continue;
      if (snapshot === old) snapshot = new Snapshot(value, old.kind, old.keys, old.parts.slice());
      snapshot.parts[index] = part;
    }
    return snapshot;
  }

  /** Lets go of the load's objects, once no more snapshots will be taken. */
  forget(): void {
    this.taken.clear();
  }

  /** YAML itself writes dates, patterns, bytes and kept tags, and each load makes them anew. */
  private scalarSnapshot(value: object, depth: number): unknown {
    const kind = isKept(value) ? value.tag : classOf(value);
    let content: unknown;
    if (isKept(value)) content = this.take(value.value, depth + 1);
    else if (kind === 'Date') content = Number(value);
    else if (kind === 'RegExp' || kind === 'Uint8Array')
      content = kind === 'RegExp' ? (value as RegExp).toString() : (value as Uint8Array).join();
    else return value;
    const snapshot = this.add(value, kind, NO_KEYS, 1);
    snapshot.parts[0] = content;
    return snapshot;
  }

  private add(value: object, kind: string, keys: readonly string[], size: number): Snapshot {
    // An array that grows by `push` starts with room for 17 items.
    const snapshot = new Snapshot(value, kind, keys, new Array<unknown>(size));
    snapshot.isFromCall = this.isInResult;
    this.taken.set(value, snapshot);
    return snapshot;
  }
}

function hasSameKeys(value: object, { kind, keys, parts }: Snapshot): boolean {
  if (Array.isArray(value)) return kind === 'list' && value.length === parts.length;
  if (kind !== 'mapping' || !isMapping(value)) return false;
  let count = 0;
  for (const key in value) if (key !== keys[count++]) return false;
  return count === keys.length;
}
