import { envNameOf } from '../../core/overrides/env-names.js';
import { prefixOf } from '../../core/overrides/override.js';
import type { Pass } from '../../core/resolve/pass.js';
import type { Use } from './use.js';
import type { RequiredKey } from './walk.js';

/** The variables that no `${env:}` names, but that are needed to set a key: with `envPrefix`, one for each `!required`. */
export function overridingUses(required: readonly RequiredKey[], envPrefix: string | undefined, pass: Pass): Use[] {
  if (envPrefix === undefined) return [];
  const prefix = prefixOf({ ...pass.settings, envPrefix });
  const isNameable = (key: string): boolean => !key.includes('${') && !pass.secrets.isSecretKey(key);
  return required
    .filter(({ keys }) => keys.length > 0 && keys.every(isNameable))
    .map(({ keys, node }) => ({
      name: prefix + keys.map(envNameOf).join('__'),
      path: keys.join('.'),
      ...pass.locator.position(node.place),
      required: true,
      hint: hintOf(node.content),
    }));
}

const hintOf = (text: unknown): string | undefined => (typeof text === 'string' && text.trim()) || undefined;
