// Each of these has a prototype with members, but under `new` gives a wrapper object or throws.
const CONVERTERS = new Set(['Number', 'String', 'Boolean', 'BigInt', 'Symbol']);

export type Callable = (...args: unknown[]) => unknown;

const sourceOf = (target: Callable): string => Function.prototype.toString.call(target);
const isNative = (target: Callable): boolean => /\[native code\]\s*\}$/.test(sourceOf(target).slice(-24));

/** The `this` of a call. A browser's own functions, such as `fetch`, refuse to be the method of anything else. */
export function receiverOf(target: Callable, owner: unknown): unknown {
  const isGlobal = Object.getOwnPropertyDescriptor(globalThis, target.name)?.value === target;
  return isGlobal && isNative(target) ? undefined : owner;
}

/** Whether a function is meant for `new`: a class, a built-in constructor, or an old-style one with members. */
export function wantsNew(target: Callable): boolean {
  const prototype: unknown = target.prototype;
  // A generator function has a prototype too, but constructs nothing.
  if (typeof prototype !== 'object' || prototype === null || Symbol.toStringTag in target) return false;

  if (isNative(target)) {
    if (CONVERTERS.has(target.name)) return false;
    // A proxy hides its source too. Only classes and built-in constructors have a prototype that cannot be replaced.
    if (!Object.getOwnPropertyDescriptor(target, 'prototype')?.writable) return true;
  } else if (/^class\b/.test(sourceOf(target))) return true;

  const parent: unknown = Object.getPrototypeOf(prototype);
  const inheritsMembers = parent !== null && Object.getPrototypeOf(parent) !== null;
  return inheritsMembers || Reflect.ownKeys(prototype).some((key) => key !== 'constructor');
}
