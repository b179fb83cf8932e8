import { isMapping } from '../../tags/keys/mapping.js';
import { isKept, KeptTag } from '../../tags/plain/kept.js';

/** A copy that can be printed without running anyone's getter, `toJSON` or `inspect.custom`. Instances become their names. */
export function printable(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value === 'function') return `[function ${nameOf(value)}]`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (!Array.isArray(value) && !isMapping(value)) {
    if (isKept(value)) return new KeptTag(value.tag, printable(value.value, copies));
    const name = nameOf(ownValue(Object.getPrototypeOf(value) as object, 'constructor'));
    const isOurs = ['Date', 'RegExp', 'Uint8Array'].includes(name) && !Object.hasOwn(value, 'toJSON');
    return isOurs && Object.getOwnPropertySymbols(value).length === 0 ? value : `[instance of ${name}]`;
  }

  copies.set(value, '(a loop)');
  const entries = Object.keys(value).map((key) => [key, printable(ownValue(value, key), copies)] as const);
  const copy = Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  copies.set(value, copy);
  return copy;
}

function ownValue(owner: object, key: string): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key) ?? { value: undefined };
  return 'value' in descriptor ? descriptor.value : '[getter]';
}

function nameOf(target: unknown): string {
  const name = typeof target === 'function' ? ownValue(target, 'name') : undefined;
  return typeof name === 'string' && name ? name : '(anonymous)';
}
