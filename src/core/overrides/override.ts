import { splitPath } from '../../../tags/keys/key-path.js';
import { copyGiven, readGiven } from '../../../tags/keys/member.js';
import { quote } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import type { Settings } from '../settings/settings.js';

/** One change from outside the files. */
export interface Override {
  /** As a message names it: `the override "db.port"`. */
  readonly name: string;
  /** From the environment, these are the parts of the variable's name. */
  readonly keys: readonly string[];
  /** What is written before its keys. */
  readonly prefix: string;
  readonly isFromEnv: boolean;
  readonly mayAdd: boolean;
  readonly form: 'value' | 'text' | 'json';
  readonly given: unknown;
}

/** A load's overrides, earliest first: those of the environment, then the option. */
export function overridesOf({ overrides = [], envPrefix, anyEnv }: Settings, context: Context): Override[] {
  const fromEnv = envPrefix === undefined || anyEnv ? [] : prefixed(`${envPrefix.replace(/_+$/, '')}__`, context);
  const named = (path: string, form: Override['form'], given: unknown): Override => ({
    name: `the override ${quote(path)}`,
    keys: splitPath(path.replace(/^\+/, ''), context.rules.limits),
    prefix: '',
    isFromEnv: false,
    mayAdd: path.startsWith('+'),
    form,
    given,
  });
  const fromOption = Array.isArray(overrides)
    ? overrides.map((assignment: string) => {
        const [, path, colon, text] = /^(.*?)(:?)=(.*)$/s.exec(assignment) ?? [];
        return named(path, colon ? 'json' : 'text', text);
      })
    : Object.entries(copyGiven(overrides, context)).map(([path, value]) => named(path, 'value', value));
  return [...fromEnv, ...fromOption].filter(({ given }) => given !== undefined);
}

/** The environment has no order, so a variable for a mapping comes before those for its keys. */
function prefixed(prefix: string, context: Context): Override[] {
  const names = Object.keys(context.env).filter((name) => name.startsWith(prefix));
  return names.sort().map((name) => {
    const value = readGiven(context.env, name, context);
    return {
      name: `the environment variable ${name}`,
      keys: name.slice(prefix.length).split(/__(?<!___)/),
      prefix,
      isFromEnv: true,
      mayAdd: false,
      form: typeof value === 'string' ? 'text' : 'value',
      given: value,
    };
  });
}
