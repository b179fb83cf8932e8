import { envNameOf } from '../../core/overrides/env-names.js';
import { prefixOf } from '../../core/overrides/override.js';
import { mappedVariablesOf } from '../../core/resolve/entry.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Use } from './use.js';
import type { RequiredKey } from './walk.js';

/** The variables that set a key from outside: those that a folder maps, and with `envPrefix` one for each `!required`. */
export function overridingUses(required: readonly RequiredKey[], envPrefix: string | undefined, pass: Pass): Use[] {
  const requiredByPath = new Map(required.map(({ keys, node }) => [keys.join('.'), node]));
  const mapped = mappedVariablesOf(pass).map(({ name, keys, format, place }): Use => {
    const path = keys.join('.');
    const node = requiredByPath.get(path);
    const hint = hintOf(node?.content) ?? (format && `read as ${format}`);
    return { name, path, ...pass.locator.position(place), required: node !== undefined, hint };
  });
  if (envPrefix === undefined) return mapped;

  const prefix = prefixOf({ ...pass.settings, envPrefix });
  const isNameable = (key: string): boolean => !key.includes('${') && !pass.secrets.isSecretKey(key);
  const mappedPaths = new Set(mapped.map(({ path }) => path));
  const prefixed = required
    .filter(({ keys }) => keys.length > 0 && keys.every(isNameable) && !mappedPaths.has(keys.join('.')))
    .map(({ keys, node }) => ({
      name: prefix + keys.map(envNameOf).join('__'),
      path: keys.join('.'),
      ...pass.locator.position(node.place),
      required: true,
      hint: hintOf(node.content),
    }));
  return [...mapped, ...prefixed];
}

const hintOf = (text: unknown): string | undefined => (typeof text === 'string' && text.trim()) || undefined;
