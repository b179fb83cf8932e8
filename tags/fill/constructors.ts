import type { ProblemText } from '../vocabulary/fault.js';
import type { PreparedCall } from '../vocabulary/tag.js';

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

/**
 * Whether a function is meant for `new`: a class, a built-in constructor, an old-style constructor with members, or a
 * test's mock of any of these. `path` is where the data has it.
 */
export function wantsNew(target: Callable, path = ''): boolean {
  return looksLikeConstructor(target) || (isMock(target) && mocksConstructor(target, path));
}

function looksLikeConstructor(target: Callable): boolean {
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

/** A mock function of Jest or Vitest. */
type Mock = Callable & { getMockImplementation?: () => Callable | undefined };

const isMock = (target: Callable): boolean =>
  Object.getOwnPropertyDescriptor(target, '_isMockFunction')?.value === true;

function mocksConstructor(mock: Mock, path: string): boolean {
  const implementation = mock.getMockImplementation?.();
  if (implementation && looksLikeConstructor(implementation)) return true;

  // The mock of a method may be empty too, or set fields of `this`. Only a name with a capital tells a class from that.
  // Vitest names a mock "Mock" unless it replaces a function that has a name.
  const names = [path.slice(path.lastIndexOf('.') + 1), mock.name, implementation?.name ?? ''];
  if (!names.some((name, index) => /^[A-Z]/.test(name) && !CONVERTERS.has(name) && (index === 0 || name !== 'Mock')))
    return false;
  if (!implementation) return true;
  const setsFields = /\bthis(?:\.[\w$]+|\[[^\]]+\])\s*=(?!=)|\bassign\(\s*this\b|\{\s*\}$/.test(
    sourceOf(implementation),
  );
  return setsFields && implementation.prototype !== undefined;
}

/** Vitest's spy on an arrow function looks like its mock of a class, and shows what it is only by refusing `new`. */
export function construct(target: Callable, args: unknown[], owner: unknown): unknown {
  try {
    return Reflect.construct(target, args);
  } catch (error) {
    const { message } = Object(error) as Partial<Error>;
    if (!isMock(target) || !message?.endsWith('is not a constructor')) throw error;
    return Reflect.apply(target, owner, args);
  }
}

/** What engines and compilers say of a constructor that is called without `new`. */
const NEEDS_NEW = /(?:without|requires|with|use)(?: the)? ['"`]?new\b|call a class as a function/i;

/** Advice for a call that threw `cause`, if that shows that the guess about `new` was wrong. */
export function adviceOnNew({ path, how }: PreparedCall, cause: unknown): ProblemText | undefined {
  const { message } = Object(cause) as { message?: unknown };
  if (typeof message !== 'string') return undefined;
  const isNew = how === 'new';
  if (!(isNew ? message.endsWith('is not a constructor') : NEEDS_NEW.test(message))) return undefined;
  const form = `!fill { path: ${path}, parameters: […], new: ${!isNew} }`;
  const end = message.endsWith('.') ? '' : '.';
  return { text: `${end} To call it ${isNew ? 'without' : 'with'} new, write ${form}.` };
}
