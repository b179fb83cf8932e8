import { parseDotenv } from '../../core/files/dotenv-syntax.js';
import { EnvNames } from '../../core/overrides/env-names.js';
import { prefixOf } from '../../core/overrides/override.js';
import type { Settings } from '../../core/settings/settings.js';
import type { FileView } from './buffers.js';
import type { KeyUse } from './key-groups.js';

/** A variable in a .env file that sets a key through `envPrefix`. */
export interface DotenvOverride {
  /** The parts of its name after the prefix. */
  readonly parts: readonly string[];
  readonly use: KeyUse;
}

/** The editor's passes read no .env file, so a rename has to look at those files itself. */
export function dotenvOverrides(settings: Settings, view: FileView): DotenvOverride[] {
  if (settings.envPrefix === undefined) return [];
  const prefix = prefixOf(settings);
  return settings.dotenv.flatMap((file) => {
    const text = view.textOf(file);
    const variables = parseDotenv(text.content).variables.filter(({ name }) => name.startsWith(prefix));
    return variables.map(({ name, line }) => {
      const { start } = text.spanAt({ line, column: 1 });
      const span = { start, end: text.content.indexOf(name, start) + name.length };
      const use: KeyUse = { file, span, shown: span, kind: 'sets', obstacle: `sets it by the variable ${name}` };
      return { parts: name.slice(prefix.length).split('__'), use };
    });
  });
}

/** The overrides that set the value at some keys, or a part of it. */
export function usesInDotenv(keys: readonly (string | number)[], overrides: readonly DotenvOverride[]): KeyUse[] {
  const spells = (key: string | number, part = ''): boolean =>
    [part, part.replace(/_FILE$/, '')].some((one) => new EnvNames([String(key)]).keysFor(one).length > 0);
  return overrides.filter(({ parts }) => keys.every((key, index) => spells(key, parts[index]))).map(({ use }) => use);
}
