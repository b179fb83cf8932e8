export type Entries = Record<string, unknown>;

/** Whether a value is a plain object. It holds for one from another realm, such as Jest's sandbox. */
export function isMapping(value: unknown): value is Entries {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return isObjectPrototype(prototype as object);
}

/** Knows `Object.prototype` by its shape, as each realm has its own. */
export function isObjectPrototype(value: object): boolean {
  return Object.getPrototypeOf(value) === null && Object.hasOwn(value, 'isPrototypeOf');
}

/** The built-in class of a value, such as `Date`, from any realm. */
export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Whether a value can be written out inside text. */
export function fitsInText(value: unknown): value is string | number | boolean | bigint {
  return (
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint'
  );
}

export function setKey(target: Entries, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  // Assigning `__proto__` would change the prototype instead of adding a key.
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export function copyMapping(source: Entries): Entries {
  // `Object.assign` is much the faster on mappings of many shapes, but it would assign to `__proto__`.
  return Object.hasOwn(source, '__proto__') ? { ...source } : Object.assign({}, source);
}

/** The type of a value for a message, such as "a list". It never shows the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  if (typeof value === 'string') return 'text';
  // The only symbol that a file can give is the one for a value that is left out.
  if (typeof value === 'symbol' && value.description === 'absent') return 'nothing';
  return typeof value === 'object' ? 'an instance' : `a ${typeof value}`;
}

/**
 * A value and all that its lists and mappings hold, each once. A getter is not run, and stands as `GETTER`.
 * `instances` is how many instances, maps and sets to look into as well.
 */
export function everythingIn(value: unknown, instances = 0): Set<unknown> {
  // A set is iterated in order as it grows, which needs no recursion.
  const found = new Set([value]);
  for (const holder of found) {
    if (typeof holder !== 'object' || holder === null || ArrayBuffer.isView(holder)) continue;
    if (!Array.isArray(holder) && !isMapping(holder)) {
      if (instances-- <= 0) continue;
      const { prototype } = { Map, Set }[classOf(holder)] ?? {};
      if (prototype) for (const inner of (prototype as Set<unknown>).values.call(holder)) found.add(inner);
    }
    for (const key of Object.keys(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key) ?? {};
      found.add('value' in descriptor ? descriptor.value : GETTER);
    }
  }
  return found;
}

export const GETTER = Symbol('getter');
