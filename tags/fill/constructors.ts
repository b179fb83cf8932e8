// Each of these has a prototype with members, but under `new` gives a wrapper object or throws.
const CONVERTERS = new Set(['Number', 'String', 'Boolean', 'BigInt', 'Symbol']);

export type Callable = (...args: unknown[]) => unknown;

/** Whether a function is meant for `new`: a class, a built-in constructor, or an old-style one with members. */
export function wantsNew(target: Callable): boolean {
  const prototype: unknown = target.prototype;
  // A generator function has a prototype too, but constructs nothing.
  if (typeof prototype !== 'object' || prototype === null || Symbol.toStringTag in target) return false;

  const source = Function.prototype.toString.call(target);
  if (source.endsWith('{ [native code] }')) return !CONVERTERS.has(target.name);
  if (/^class\b/.test(source)) return true;

  const parent: unknown = Object.getPrototypeOf(prototype);
  const inheritsMembers = parent !== null && Object.getPrototypeOf(parent) !== null;
  return inheritsMembers || Reflect.ownKeys(prototype).some((key) => key !== 'constructor');
}
