import { classOf, setKey, type Entries } from '../../tags/keys/mapping.js';

const DEFAULT_DEPTH = 20;

/** A copy that keeps prototypes, getters, and the parts that were shared. Below `depth` levels, nothing is copied. */
export function cloneDeep(value: unknown, depth = DEFAULT_DEPTH): unknown {
  const copies = new Map<object, unknown>();
  const clone = (source: unknown, levels: number): unknown => {
    if (typeof source !== 'object' || source === null || levels === 0) return source;
    const kind = classOf(source);
    if (kind === 'Date') return new Date(source as Date);
    if (kind === 'RegExp') return new RegExp(source as RegExp);
    if (kind === 'Uint8Array') return Uint8Array.prototype.slice.call(source);
    // A promise, a Map and the like keep their content where no copy of their keys would have it.
    if (kind !== 'Object' && kind !== 'Array') return source;
    if (copies.has(source)) return copies.get(source);

    const copy = (kind === 'Array' ? [] : Object.create(Object.getPrototypeOf(source) as object | null)) as Entries;
    copies.set(source, copy);
    for (const key of Object.keys(source)) {
      if (!copyGetter(source, key, copy)) setKey(copy, key, clone((source as Entries)[key], levels - 1));
    }
    return copy;
  };
  return clone(value, depth);
}

/** Merges each source into the target, which it changes. Lists are replaced. A last argument that is a number is the depth. */
export function extendDeep(target: Entries, ...sources: unknown[]): Entries {
  const depth = typeof sources.at(-1) === 'number' ? (sources.pop() as number) : DEFAULT_DEPTH;
  for (const source of depth < 0 ? [] : sources) {
    for (const [key, value] of Object.entries(source ?? {})) {
      // Only an own key is merged into, so that `__proto__` in a source cannot reach `Object.prototype`.
      const earlier = Object.hasOwn(target, key) ? target[key] : undefined;
      if (hasKeys(earlier) && hasKeys(value)) extendDeep(earlier, value, depth - 1);
      else if (!copyGetter(source as object, key, target)) setKey(target, key, cloneDeep(value, depth - 1));
    }
  }
  return target;
}

const hasKeys = (value: unknown): value is Entries => classOf(value) === 'Object';

/** Copies the key if it is a getter, and says whether it was. */
function copyGetter(source: object, key: string, target: object): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(source, key);
  if (!descriptor?.get) return false;
  Object.defineProperty(target, key, descriptor);
  return true;
}
