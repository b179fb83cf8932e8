import { Fault, quote } from '../vocabulary/fault.js';
import type { Runner } from '../vocabulary/tag.js';
import { ABSENT } from '../vocabulary/term.js';
import { isObjectPrototype, setKey, type Entries } from './mapping.js';

const FORBIDDEN_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

/**
 * A member of a live value, or `ABSENT`. The ways from any object to `Function` and to shared prototypes are
 * closed here, which is what keeps a file inside the data it was given.
 */
export function readMember(owner: unknown, key: string, runner: Runner): unknown {
  if (FORBIDDEN_KEYS.has(key)) throw forbidden();
  // Outside strict mode these are a function's own, and lead to whoever called it.
  if (typeof owner === 'function' && (key === 'caller' || key === 'arguments')) throw forbidden();
  if (owner === null || owner === undefined) return ABSENT;

  const start = Object(owner) as object;
  for (let holder: object | null = start; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (!descriptor) continue;
    if (holder !== start && isBuiltInRoot(holder)) throw forbidden();
    if (holder !== start && start !== owner) return ABSENT; // A string has a length, but no methods.
    return valueOf(start, key, descriptor, runner);
  }
  return ABSENT;
}

/** A key of a plain object or a list, or `ABSENT`. Here `constructor` and `__proto__` are keys like any other. */
export function readOwn(owner: object, key: string, runner: Runner): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key);
  return descriptor ? valueOf(owner, key, descriptor, runner) : ABSENT;
}

/** A value of the caller's, or `ABSENT`. Unlike a member, one that is `undefined` is known without running anything. */
export function readGiven(owner: object, key: string, runner: Runner): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key);
  if (!descriptor) return ABSENT;
  return 'get' in descriptor ? valueOf(owner, key, descriptor, runner) : (owner as Entries)[key];
}

/** A plain copy of the caller's mapping, with its getters run as the user's code. */
export function copyGiven(source: object, runner: Runner): Entries {
  const copy: Entries = {};
  for (const key of Object.keys(source)) setKey(copy, key, readGiven(source, key, runner));
  return copy;
}

function valueOf(owner: object, key: string, { value }: PropertyDescriptor, runner: Runner): unknown {
  // Without a value it is a getter, or belongs to a proxy that answers only when asked.
  return value === undefined ? runner.attempt('A getter', () => Reflect.get(owner, key)) : value;
}

/** The names that `readMember` would find. */
export function memberNames(owner: unknown): string[] {
  if (owner !== Object(owner)) return [];
  return chainOf(owner as object)
    .filter((holder) => !isBuiltInRoot(holder))
    .flatMap((holder) => Object.getOwnPropertyNames(holder))
    .filter((name) => !FORBIDDEN_KEYS.has(name));
}

function chainOf(start: object): object[] {
  const chain: object[] = [];
  for (let link: unknown = start; link; link = Object.getPrototypeOf(link)) chain.push(link);
  return chain;
}

/** Knows `Object.prototype` and `Function.prototype` by their shape, as each realm has its own. */
function isBuiltInRoot(holder: object): boolean {
  if (typeof holder === 'function') return typeof Object.getPrototypeOf(holder) !== 'function';
  return isObjectPrototype(holder);
}

function forbidden(): Fault {
  const names = [...FORBIDDEN_KEYS].map(quote).join(', ');
  return new Fault('PATH_FORBIDDEN', `A path may not use ${names}, or what every object or function inherits.`);
}
