import { splitPath } from '../../../tags/keys/key-path.js';
import { copyGiven, readGiven } from '../../../tags/keys/member.js';
import { quote, type LimitValues } from '../../../tags/vocabulary/fault.js';
import type { Context } from '../../../tags/vocabulary/tag.js';
import { caseFolder } from '../files/environment.js';
import type { DotenvEntry } from '../resolve/dotenv.js';
import type { Pass } from '../resolve/pass.js';
import { splitAssignment } from '../settings/accept-options.js';
import type { Settings } from '../settings/settings.js';

/** One change from outside the files. */
export interface Override {
  /** Its rank among the load's overrides. A later one wins. */
  readonly index: number;
  /** As a message names it: `the override "db.port"`. */
  readonly name: string;
  /** Its path as it is written. For a variable, these are the parts of the name after the prefix. */
  readonly keys: readonly string[];
  readonly mayAdd: boolean;
  /** `file` is the path of a secret file that has the text. */
  readonly form: 'value' | 'text' | 'json' | 'file' | 'remove';
  readonly given: unknown;
  /** The environment variable that it comes from, if it does. */
  readonly variable?: PrefixedVariable;
}

export interface PrefixedVariable {
  readonly name: string;
  /** Its line, if it is from a .env file. */
  readonly entry: DotenvEntry | undefined;
}

export const isEmptyVariable = ({ variable, given }: Override): boolean => variable !== undefined && given === '';

type Unranked = Omit<Override, 'index'>;

/** A load's overrides, earliest first: those of each .env file, then of the real environment, then of the option. */
export function overridesOf(pass: Pass, context: Context): Override[] {
  const { overrides = [], limits } = pass.settings;
  const fromOption = Array.isArray(overrides)
    ? overrides.map((text: string) => fromText(text, limits))
    : Object.entries(copyGiven(overrides, context)).map(([path, value]) => fromPath(path, 'value', value, limits));
  return [...fromEnvironment(pass, context), ...fromOption]
    .filter(({ given }) => given !== undefined)
    .map((override, index) => ({ ...override, index }));
}

function fromText(text: string, limits: LimitValues): Unranked {
  const { path, operator, value } = splitAssignment(text);
  if (operator === undefined) return fromPath(path, 'remove', null, limits);
  return fromPath(path, operator === ':=' ? 'json' : 'text', value, limits);
}

function fromPath(path: string, form: Override['form'], given: unknown, limits: LimitValues): Unranked {
  const mayAdd = path.startsWith('+');
  const keys = keysOf(mayAdd || form === 'remove' ? path.slice(1) : path, limits);
  return { name: `the override ${quote(path)}`, keys, mayAdd, form, given };
}

/** As `splitPath`, but a dot does not part keys after a backslash, or inside `["…"]` or `[name=…]`. */
function keysOf(path: string, limits: LimitValues): string[] {
  const pieces = splitPath(path, limits);
  const keys: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    let key = pieces[at];
    const closesLater = (): boolean =>
      /\[(?:["'][^\]]*|[^\]]*=[^\]]*)$/.test(key) && pieces.slice(at + 1).some((piece) => piece.includes(']'));
    while (at + 1 < pieces.length && (key.endsWith('\\') || closesLater())) key += `.${pieces[++at]}`;
    keys.push(key);
  }
  return keys;
}

/** `APP__` for the option `envPrefix: 'APP'`. */
export const prefixOf = ({ envPrefix = '' }: Settings): string => `${envPrefix.replace(/_+$/, '')}__`;

function fromEnvironment(pass: Pass, context: Context): Unranked[] {
  const { settings } = pass;
  if (settings.envPrefix === undefined || settings.anyEnv) return [];
  const prefix = prefixOf(settings);
  const fold = caseFolder(settings.env);
  const hasPrefix = (name: string): boolean => fold(name).startsWith(fold(prefix));
  const overrideOf = (name: string, given: unknown, entry?: DotenvEntry): Unranked => ({
    name: entry ? `the variable ${name}` : `the environment variable ${name}`,
    keys: name.slice(prefix.length).split(/__(?<!___)/),
    mayAdd: false,
    form: typeof given === 'string' ? 'text' : 'value',
    given,
    variable: { name, entry },
  });

  const dotenv = pass.dotenvOf(settings);
  // An empty variable may count as unset, and then what an earlier file has under that name shows through.
  const isInUse = (entry: DotenvEntry): boolean =>
    hasPrefix(entry.name) &&
    (dotenv?.entryOf(entry.name) === entry || readGiven(context.env, entry.name, context) === '');
  const sources = [
    ...(dotenv?.files ?? []).map((entries) =>
      entries.filter(isInUse).map((entry) => overrideOf(entry.name, entry.value, entry)),
    ),
    Object.keys(settings.env)
      .filter(hasPrefix)
      .map((name) => overrideOf(name, readGiven(settings.env, name, context))),
  ];
  // One source has no order of its own, so a variable for a mapping comes before those for its keys.
  const byDepth = (a: Unranked, b: Unranked): number => a.keys.length - b.keys.length || (a.name < b.name ? -1 : 1);
  return sources.flatMap((overrides) => overrides.sort(byDepth));
}
