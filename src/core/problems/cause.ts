import { classOf } from '../../../tags/keys/mapping.js';
import { asWarning, problemWithoutFile, type Problem } from './config-error.js';
import type { Secrets } from './secrets.js';

/** A cause with more parts than this is taken to hold a secret. An error may lead to a socket, and so to everything. */
const MAX_PARTS_SEARCHED = 10_000;

/** An error may inherit these as getters, as a DOMException does. Node prints them all the same. */
const ERROR_FIELDS = new Set<PropertyKey>(['name', 'message', 'stack', 'cause']);

/** The built-in classes whose whole content `partsOf` can list. */
const SEARCHABLE = new Set(['Object', 'Error', 'DOMException', 'Array', 'Map', 'Set', 'Function', 'AsyncFunction']);

/** The message of what other code threw, on one line and with secrets masked. */
export function describeCause(cause: unknown, secrets: readonly Secrets[]): string {
  const message: unknown = cause === Object(cause) ? (cause as { message?: unknown }).message : String(cause);
  if (typeof message !== 'string' || message === '') return 'no message was given (see `cause`)';
  const masked = secrets.reduce((text, one) => one.redact(text), message);
  return masked.replace(/\s+/g, ' ').trim().slice(0, 1000);
}

/**
 * Sets `target.cause`. A cause that may hold a secret is put behind a getter that is not enumerable. `JSON.stringify`
 * then skips it, and `util.inspect` does not call it. An `inspect.custom` method would not do, because Node ignores
 * that method when it prints an uncaught error.
 */
export function setCause<T extends object>(target: T, cause: unknown, secrets: readonly Secrets[]): T {
  const holder: PropertyDescriptor = mayHoldSecret(cause, secrets)
    ? { get: () => cause, set: (other: unknown) => void (cause = other), enumerable: false }
    : { value: cause, writable: true, enumerable: !(target instanceof Error) };
  return Object.defineProperty(target, 'cause', { ...holder, configurable: true });
}

/** A warning for what a callback threw. `secrets` are those of each load whose values the callback was given. */
export function warningOfThrown(cause: unknown, secrets: readonly Secrets[], callback?: string): Problem & Error {
  const text = (callback ? `"${callback}" failed: ` : '') + describeCause(cause, secrets);
  return asWarning(setCause(problemWithoutFile('warning', 'CALL_FAILED', text), cause, secrets));
}

/** Whether printing a value could show a secret. Where the search cannot tell, the answer is yes. */
function mayHoldSecret(cause: unknown, secrets: readonly Secrets[]): boolean {
  if (secrets.every((one) => one.isEmpty)) return false;
  // A set is iterated in order as it grows, which needs no recursion.
  const found = new Set([cause]);
  try {
    for (const part of found) {
      if (part !== Object(part)) {
        if (secrets.some((one) => one.isRevealedBy(String(part)))) return true;
        continue;
      }
      const inner = partsOf(part as object);
      if (!inner || found.size + inner.length > MAX_PARTS_SEARCHED) return true;
      for (const one of inner) if (one !== null && one !== undefined && typeof one !== 'boolean') found.add(one);
    }
    return false;
  } catch {
    // A proxy or a getter of the error threw.
    return true;
  }
}

/** The keys and values that printing an object could show, or `undefined` if only its own code knows them. */
function partsOf(holder: object): unknown[] | undefined {
  const kind = classOf(holder);
  if (kind === 'Date') return [];
  if (ArrayBuffer.isView(holder)) return [new TextDecoder().decode(holder as Uint8Array)];
  if (!SEARCHABLE.has(kind) || 'toJSON' in holder || Symbol.for('nodejs.util.inspect.custom') in holder)
    return undefined;

  const isError = kind === 'Error' || kind === 'DOMException';
  const parts: unknown[] = isError ? [...ERROR_FIELDS].map((key) => Reflect.get(holder, key) as unknown) : [];
  if (kind === 'Map' || kind === 'Set') parts.push([...(holder as Iterable<unknown>)]);
  for (const key of Reflect.ownKeys(holder)) {
    if (isError && ERROR_FIELDS.has(key)) continue;
    const own = Object.getOwnPropertyDescriptor(holder, key) ?? {};
    // `JSON.stringify` would call this getter.
    if (own.get && own.enumerable) return undefined;
    if (own.enumerable && kind !== 'Array') parts.push(key);
    parts.push(own.value);
  }
  return parts;
}
