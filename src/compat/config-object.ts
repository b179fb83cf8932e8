import { isMapping, setKey, type Entries } from '../../tags/keys/mapping.js';

/** The configuration as node-config gives it: the values, with `get`, `has` and `util` on each mapping. */
export function configObject(values: Entries, util: object, allowsMutations: () => boolean): Entries {
  let wasRead = false;

  // The methods do not use `this`, which is the module after `import * as config`, and is lost by destructuring.
  const membersOf = (mapping: Entries): Entries => ({
    get(path: unknown): unknown {
      if (path === undefined || path === null)
        throw new TypeError('Calling config.get with null or undefined argument');
      if (!wasRead && !allowsMutations()) makeReadOnly(config);
      wasRead = true;
      const value = valueAt(mapping, path);
      if (value === undefined) throw new Error(`Configuration property "${path as string}" is not defined`);
      return value;
    },
    has: (path: unknown): boolean => path !== undefined && path !== null && valueAt(mapping, path) !== undefined,
    util,
  });

  const config = copyOf(values, membersOf) as Entries;
  return config;
}

function valueAt(start: unknown, path: unknown): unknown {
  const keys = Array.isArray(path) ? (path as string[]) : (path as string).split('.');
  let value = start;
  for (const key of keys) value = typeof value === 'object' && value !== null ? (value as Entries)[key] : undefined;
  return value;
}

/**
 * Copies mappings and lists, so that a change to one alias is not seen at another. Each mapping outside a list gets the
 * members that it has no key for. They do not show among its keys, and a test may replace them with a spy.
 */
export function copyOf(value: unknown, membersOf?: (mapping: Entries) => Entries): unknown {
  if (Array.isArray(value)) return value.map((item) => copyOf(item));
  if (!isMapping(value)) return value;
  const copy: Entries = {};
  for (const key of Object.keys(value)) setKey(copy, key, copyOf(value[key], membersOf));
  const members = membersOf?.(copy);
  for (const name in members) {
    if (Object.hasOwn(copy, name)) continue;
    Object.defineProperty(copy, name, { value: members[name], writable: true, configurable: true });
  }
  return copy;
}

/** As in node-config, the root and the mappings that are items of a list may still get new keys. */
function makeReadOnly(holder: Entries): void {
  for (const key of Object.keys(holder)) {
    Object.defineProperty(holder, key, { value: frozen(holder[key]), writable: false, configurable: false });
  }
}

function frozen(value: unknown): unknown {
  // An instance is left alone, as freezing would break a client or a stream.
  if (Object.isFrozen(value) || (!Array.isArray(value) && !isMapping(value))) return value;
  if (Array.isArray(value)) {
    for (const item of value) (isMapping(item) ? makeReadOnly : frozen)(item as Entries);
    return Object.freeze(value);
  }
  makeReadOnly(value);
  return new Proxy(Object.freeze(value), REFUSING);
}

/** Outside strict mode, an assignment to a frozen object would be lost in silence. */
const REFUSING: ProxyHandler<object> = {
  set(target, key) {
    const verb = key in target ? 'update' : 'add';
    const reason = 'The configuration is immutable after the first get, unless ALLOW_CONFIG_MUTATIONS is set.';
    throw new TypeError(`Can not ${verb} runtime configuration property: "${String(key)}". ${reason}`);
  },
};
