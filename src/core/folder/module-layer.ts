import { isMapping, setKey, type Entries } from '../../../tags/keys/mapping.js';
import { copyGiven } from '../../../tags/keys/member.js';
import { Fault, quote } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { Thunk } from '../../../tags/vocabulary/thunk.js';

/** What to use in the place of each of node-config's helper modules. */
export const HELPER_ADVICE = {
  defer: 'To build a value from other keys, write ${self:key.path} in a YAML layer.',
  raw: 'Give the object as it is: an instance is never copied or merged.',
  async: 'Use loadFile from "yaml-fill", which waits for calls and sources.',
};

/** What a module exported, as the content of a layer. */
export function moduleContent(exported: unknown, context: Context): unknown {
  if (exported !== Object(exported) || Array.isArray(exported)) return exported;
  const copies = new Map<object, Entries>();

  const copy = (mapping: object, path: string): Entries => {
    const known = copies.get(mapping);
    if (known) return known;
    const result: Entries = {};
    copies.set(mapping, result);
    for (const [key, value] of Object.entries(copyGiven(mapping, context))) {
      for (const item of Array.isArray(value) ? value : [value]) refuseHelper(item, path + key);
      // A merge passes over a bare `undefined`. In node-config it replaces the earlier value, as this tag does.
      if (value === undefined) setKey(result, key, new Thunk('!!js/undefined', null));
      else setKey(result, key, isMapping(value) ? copy(value, `${path}${key}.`) : value);
    }
    return result;
  };
  return copy(exported as object, '');
}

/** Only node-config can resolve these, so they would reach the program as objects with no meaning. */
function refuseHelper(value: unknown, keyPath: string): void {
  const helper = typeof value === 'object' && value !== null ? helperOf(value) : undefined;
  if (!helper) return;
  const message = `${quote(keyPath)} uses config/${helper}, which yaml-fill does not have. ${HELPER_ADVICE[helper]}`;
  throw new Fault('BAD_TAG', message);
}

function helperOf(value: object): keyof typeof HELPER_ADVICE | undefined {
  const name = (Object.getPrototypeOf(value) as object | null)?.constructor?.name;
  if (name === 'DeferredConfig') return 'defer';
  if (name === 'RawConfig') return 'raw';
  return name === 'Promise' && 'prepare' in value ? 'async' : undefined;
}
